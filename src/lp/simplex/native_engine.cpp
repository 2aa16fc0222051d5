#include "lp/simplex/native_engine.hpp"

#include <cmath>
#include <utility>

#include "lp/equilibration.hpp"

namespace rltasl::lp {

Solution NativeEngine::solve(const Limits& limits) {
    const Stopwatch watch;
    Solution solution = solve_once(limits);
    for (const bool keeps_basis : {true, false}) {
        if (solution.outcome != Outcome::kFailed) break;
        const Problem& problem = working_.problem();
        Basis start = keeps_basis ? basis() : Basis{};
        Solution again = Equilibration(problem.rows, problem.column_count())
                             .solve(problem,
                                    {.deadline = limits.deadline,
                                     .iterations = limits.iterations - solution.iterations,
                                     .work = limits.work - solution.work},
                                    start);
        working_.start_afresh(start);
        again.iterations += solution.iterations;
        again.work += solution.work;
        solution = std::move(again);
    }
    seconds_ += watch.seconds();
    return solution;
}

Solution NativeEngine::solve_once(const Limits& limits) {
    StepMeter meter(vertex_, limits, working_.problem());
    Outcome outcome = Outcome::kFailed;
    do {
        working_.catch_up(limits.deadline);
        outcome = optimise(limits.cutoff - working_.hidden_cost(), meter);
    } while (working_.asks_for_rows(outcome));
    Solution solution = solution_for(outcome);
    solution.iterations = meter.steps();
    solution.work = vertex_.work() - std::exchange(reported_work_, vertex_.work());
    return solution;
}

/// The two methods take turns, each to mend what the other's shifts and drift have left.
Outcome NativeEngine::optimise(double cutoff, StepMeter& meter) {
    constexpr int kMostTurns = 8;  // Two or three are usual.
    for (int turn = 0; turn < kMostTurns; ++turn) {
        vertex_.update_values();
        vertex_.update_reduced_costs();
        const bool is_feasible = vertex_.is_primal_feasible();
        if (is_feasible && vertex_.is_dual_feasible()) return Outcome::kOptimal;
        const Outcome outcome = is_feasible ? primal_.run(meter) : dual_.run(cutoff, meter);
        if (outcome != Outcome::kOptimal) return outcome;
    }
    return Outcome::kFailed;
}

Solution NativeEngine::solution_for(Outcome outcome) {
    const ScaledLp& lp = vertex_.lp;
    Solution solution{outcome, working_.point(),
                      std::vector<double>(working_.problem().rows.size())};
    double sum = 0;  // Shows whether anything has overflowed.
    for (const double value : solution.point) sum += value;
    const bool has_ray = outcome == Outcome::kInfeasible;
    const auto take = [&](int i, double y) {
        const int v = lp.column_count() + i;
        sum += y;
        // A shifted cost can leave one that leans on a side which the row lacks.
        const bool has_side = std::isfinite(std::array{lp.upper[v], lp.lower[v]}[y > 0 ? 1 : 0]);
        if (const int row = working_.row_at(i); row >= 0)
            solution.multipliers[row] = static_cast<double>(has_side) * y / lp.units[v];
    };
    if (has_ray) {
        for (const auto& [i, y] : dual_.ray()) take(i, y);
    } else {
        if (outcome != Outcome::kOptimal) vertex_.update_reduced_costs();
        // A row's multiplier is the reduced cost of its activity.
        for (int i = 0; i < lp.rows.size(); ++i)
            take(i, vertex_.reduced_costs[lp.column_count() + i]);
    }
    if (!std::isfinite(sum) || (has_ray && !(lp.lagrangian_bound(dual_.ray(), {}) > 0)))
        solution.outcome = Outcome::kFailed;
    return solution;
}

std::unique_ptr<Engine> make_native_engine() { return std::make_unique<NativeEngine>(); }

}  // namespace rltasl::lp
