#pragma once

#include "bounding/simplex/linear_relaxation.hpp"

namespace rltasl {

/// The paper's relaxation with loose auxiliary bounds: the engine does not get those ranges of
/// products that the bound factors imply.
class LooseRelaxation final : public LinearRelaxation {
  public:
    using LinearRelaxation::LinearRelaxation;

    void sync(const Box& box, const WarmStart* start, const Deadline& deadline,
              bool may_be_rough) override;
};

/// The loose or the tight one, as the plan says. The other arguments are as for those.
[[nodiscard]] std::unique_ptr<LinearRelaxation> relaxation_for(const LiftedModel& lifted,
                                                               const Plan& plan,
                                                               std::unique_ptr<lp::Engine> engine,
                                                               const Deadline& deadline = {},
                                                               const ExactModel* exact = nullptr);

/// Whether a solution proves less than the ranges alone would, because the bound factors are too
/// faint for the engine to find the ranges that they imply.
[[nodiscard]] bool defies_implied_ranges(const LinearRelaxation& relaxation,
                                         const SafeSolution& solution);

}  // namespace rltasl
