#pragma once

#include <vector>

#include "bounding/simplex/linear_relaxation.hpp"
#include "domain/domain.hpp"

namespace rltasl {

struct ObbtRequest {
    std::vector<VariableId> variables;  ///< The most promising first.
    const WarmStart* warm_start = nullptr;
    double ceiling = kInfinity;
    Work budget = kInfinity;
    Deadline deadline{};
    ProofCase* proof = nullptr;  ///< The box's case, or null.
};

/// Optimisation-based bound tightening (OBBT): minimises and maximises variables over the
/// relaxation. It shrinks `box` without losing a feasible point whose objective is at most the
/// ceiling.
[[nodiscard]] Tightening tighten_by_obbt(LinearRelaxation& relaxation, Box& box,
                                         const ObbtRequest& request);

}  // namespace rltasl
