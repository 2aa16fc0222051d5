#pragma once

#include "presolve/reduction.hpp"
#include "support/statistics.hpp"

namespace rltasl {

/// Simplifies a model without changing its optimal value. With a proof, it takes only the
/// steps that it can write there.
[[nodiscard]] Reduction presolve(const ExactModel& model, const PresolvePlan& plan,
                                 const Deadline& deadline, Statistics& statistics,
                                 Proof* proof = nullptr);

/// The further steps that suit the bounder. Returns whether they changed the model.
[[nodiscard]] bool presolve_for_bounder(Reduction& reduction, const Plan& plan,
                                        Statistics& statistics);

}  // namespace rltasl
