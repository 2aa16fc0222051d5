#include "bounding/simplex/simplex_bounder.hpp"

#include <utility>

#include "bounding/simplex/violations.hpp"

namespace rltasl {
namespace {

/// A column with reduced cost d cannot be further than slack/|d| from the end that d favours.
/// Gives the ranges of the coordinates that this narrows.
std::vector<Deduction> reduce_by_costs(const SafeLp& lp, const SafeSolution& solution,
                                       const BoundRequest& request) {
    constexpr double kSafety = 1e-9;  // Far more than the rounding of the quotient.
    std::vector<Deduction> reductions;
    const double slack = round_up(request.ceiling - solution.bound);
    for (const VariableId j : request.box.ids()) {
        const double cost = solution.reduced_costs[index(j)];
        if (cost == 0) continue;
        const Interval range = lp.range(Lifting::column(j));
        const double reach = slack / std::abs(cost) * (1 + kSafety);
        if (!(reach < range.width())) continue;
        reductions.push_back({j, cost > 0 ? outward(-kInfinity, range.lower + reach)
                                          : outward(range.upper - reach, kInfinity)});
    }
    return reductions;
}

}  // namespace

SimplexBounder::SimplexBounder(std::unique_ptr<LinearRelaxation> relaxation, Statistics& statistics,
                               const Deadline& deadline)
    : relaxation_(std::move(relaxation)),
      cut_loop_(*relaxation_, statistics, deadline),
      pure_factors_(relaxation_->lifted().analysis.of<PureFactors>()),
      engine_tally_(statistics.of("engine", "solves")) {}

Bound SimplexBounder::bound(const BoundRequest& request) {
    if (request.deadline.reached()) return {};
    const Work work_before = cut_loop_.work();
    const double seconds_before = engine_seconds();
    auto [solution, proof, is_unfinished, is_interrupted] = solve(request);
    if (proof) proof->make_exact(solution, request.deadline);
    Argument argument{.bound = solution.bound, .ceiling = request.ceiling};
    Bound bound{.value = solution.bound,
                .is_rough = relaxation_->lp().race().is_rough(),
                .is_unfinished = is_unfinished,
                .is_interrupted = is_interrupted,
                .work = cut_loop_.work() - work_before};
    if (bound.value < request.cutoff && request.effort != Effort::kStrongBranching) {
        const RelaxationPlan& plan = relaxation_->plan();
        if (request.effort == Effort::kRoot) relaxation_->pool_cuts();
        if (plan.starts_warm) bound.warm_start = relaxation_->warm_start();
        if (plan.uses_reduced_costs && !solution.reduced_costs.empty() &&
            request.ceiling < kInfinity) {
            argument.reductions = reduce_by_costs(relaxation_->lp(), solution, request);
            for (const auto& [j, range] : argument.reductions)
                bound.reductions.push_back({j, relaxation_->frame()[j].to_original(range)});
        }
        strengthen(request, solution, bound);
    }
    if (!solution.point.empty()) add_point(request, solution, bound);
    if (proof) {
        Encoder(argument.combination, request.proof->proof().numbering)
            .combination(proof->combination());
        bound.argument = std::make_shared<const Argument>(std::move(argument));
    }
    if (request.effort != Effort::kDive) {  // Those count as a heuristic's time.
        ++engine_tally_.calls;
        engine_tally_.seconds += engine_seconds() - seconds_before;
    }
    return bound;
}

/// Where the way in which the LP is written spoils its bound, it is written differently and solved
/// again.
CutLoop::Outcome SimplexBounder::solve(const BoundRequest& request) {
    SafeLp& lp = relaxation_->lp();
    // Leeway is free until multipliers grow large, and then it keeps the gap open.
    if (request.is_feasible && lp.has_used_leeway()) relaxation_->assume_feasibility();
    BoundRequest attempt = request;
    std::shared_ptr<const WarmStart> without_cuts;
    while (true) {
        relaxation_->sync(attempt.box, attempt.warm_start, attempt.deadline, attempt.may_be_rough);
        if (attempt.deadline.reached()) return {};
        CutLoop::Outcome outcome = cut_loop_.run(attempt);
        // A rounded cut is not quite level along a ray of no cost, so an LP that leans on it has no
        // multipliers near the engine's. The box and those within it then go without such cuts.
        if (!without_cuts && lp.is_unproved()) {
            without_cuts = relaxation_->without_wide_integer_cuts();
            if (without_cuts) {
                lp.forget_failures();
                attempt.warm_start = without_cuts.get();
                attempt.effort = std::min(attempt.effort, Effort::kNode);
                continue;
            }
        }
        if (attempt.effort < Effort::kNode || outcome.solution.bound >= attempt.cutoff ||
            !lp.finds_big_ms_in_the_way(outcome.solution))
            return outcome;
    }
}

void SimplexBounder::add_point(const BoundRequest& request, SafeSolution& solution,
                               Bound& bound) const {
    const bool weighs = relaxation_->plan().weighs_violations;
    if (weighs) pure_factors_.settle(relaxation_->frame(), solution.point);
    const LiftedPoint lifted = relaxation_->to_original(solution.point);
    Point& point = bound.point.emplace(request.box.size());
    for (const VariableId j : point.ids())
        point[j] = request.box[j].clamp(lifted[Lifting::column(j)]);
    if (bound.value >= request.cutoff || request.effort < Effort::kNode) return;
    bound.violations = weighs ? weighted_violations(*relaxation_, solution)
                              : plain_violations(*relaxation_, solution.point);
}

}  // namespace rltasl
