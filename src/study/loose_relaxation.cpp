#include "study/loose_relaxation.hpp"

#include <algorithm>

namespace rltasl {
namespace {

/// A J-set's bound factors add up to the product of its widths. Once that is below an engine's
/// tolerance, they no longer hold the columns in the ranges that they imply.
bool has_faint_bound_factors(const LinearRelaxation& relaxation) {
    constexpr double kEngineTolerance = 1e-7;
    const Lifting& lifting = relaxation.lifted().lifting;
    for (const ColumnId column : lifting.columns()) {
        double volume = 1;
        for (const VariableId j : lifting.monomial(column)) {
            const Interval range = relaxation.frame()[j].range;
            if (!range.is_point()) volume *= range.width() / std::max(1.0, range.magnitude());
        }
        if (volume < kEngineTolerance) return true;
    }
    return false;
}

}  // namespace

/// By the paper's Theorem 1, the bound factors of a J-set imply the ranges of its divisors. That
/// covers non-negative variables, and multilinear monomials on any box.
void LooseRelaxation::sync(const Box& box, const WarmStart* start, const Deadline& deadline,
                           bool may_be_rough) {
    discard();  // The last box may have withheld other ranges.
    LinearRelaxation::sync(box, start, deadline, may_be_rough);
    const Lifting& lifting = lifted().lifting;
    const auto is_covered = [&](const Lifting::Factor& factor) {
        return factor.exponent == 1 || frame()[factor.variable].range.lower >= 0;
    };
    for (const JSet& factors : j_sets()) {
        const bool all_exist =
            factors.exists(frame(), 0) && factors.exists(frame(), factors.size() - 1);
        if (!is_permanent(factors) || !all_exist) continue;
        for (const ColumnId column : factors.divisors()) {
            if (lifting.is_product(column) &&
                std::ranges::all_of(lifting.factors(column), is_covered)) {
                lp().withhold_range(column);
            }
        }
    }
}

std::unique_ptr<LinearRelaxation> relaxation_for(const LiftedModel& lifted, const Plan& plan,
                                                 std::unique_ptr<lp::Engine> engine,
                                                 const Deadline& deadline,
                                                 const ExactModel* exact) {
    if (!plan.study.withholds_implied_ranges)
        return std::make_unique<LinearRelaxation>(lifted, plan.relaxation, std::move(engine),
                                                  deadline, exact);
    return std::make_unique<LooseRelaxation>(lifted, plan.relaxation, std::move(engine), deadline,
                                             exact);
}

bool defies_implied_ranges(const LinearRelaxation& relaxation, const SafeSolution& solution) {
    if (solution.claim == lp::Outcome::kLimit) return false;
    const SafeLp& lp = relaxation.lp();
    double least = 0;
    for (std::size_t j = 0; j < lp.ranges().size(); ++j)
        least += (lp.problem().cost[j] * lp.ranges()[j]).lower;
    return solution.bound < lp.from_engine(least - SafeLp::kAgreement * (1 + std::abs(least))) &&
           has_faint_bound_factors(relaxation);
}

}  // namespace rltasl
