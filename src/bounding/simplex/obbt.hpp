#pragma once

#include <vector>

#include "bounding/simplex/linear_relaxation.hpp"
#include "propagation/fbbt.hpp"

namespace rltasl {

/// Optimisation-based bound tightening (OBBT): minimises and maximises variables over the LP
/// relaxation, with the objective held under the ceiling.
class Obbt {
  public:
    struct Request {
        std::vector<VariableId> variables;  ///< The most promising first.
        const WarmStart* warm_start = nullptr;
        double ceiling = kInfinity;
        Work budget = kInfinity;
        Deadline deadline{};
        ProofCase* proof = nullptr;  ///< The box's case, or null.
    };

    /// `lifted` and `exact` are as for the relaxation. The deadline must be that of every request.
    Obbt(const LiftedModel& lifted, const RelaxationPlan& plan, std::unique_ptr<lp::Engine> engine,
         const Deadline& deadline = {}, const ExactModel* exact = nullptr)
        : relaxation_(lifted, plan, std::move(engine), deadline, exact) {}

    /// Shrinks `box` without losing a feasible point whose objective is at most the ceiling.
    [[nodiscard]] Tightening tighten(Box& box, const Request& request);

    [[nodiscard]] Work work() const { return relaxation_.lp().work(); }

  private:
    LinearRelaxation relaxation_;
};

}  // namespace rltasl
