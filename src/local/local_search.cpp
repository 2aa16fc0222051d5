#include "local/local_search.hpp"

#include <utility>

#include "model/feasibility.hpp"

namespace rltasl {
namespace {

/// Then nothing curves along an axis, and local minima tend to lie at vertices.
bool is_multilinear(const LiftedModel& lifted) {
    const Lifting& lifting = lifted.lifting;
    for (const ColumnId column : lifting.columns()) {
        if (std::ssize(lifting.factors(column)) < lifting.monomial(column).degree()) return false;
    }
    return lifted.graphs.empty();
}

}  // namespace

LocalSolution LocalSearch::solve(const Box& box, Point start, const Deadline& deadline,
                                 Work budget) {
    int free_count = 0;
    for (const VariableId j : start.ids()) {
        start[j] = box[j].clamp(start[j]);
        free_count += box[j].is_point() ? 0 : 1;
    }
    if (free_count == 0) return {std::move(start)};

    constexpr double kShareOfRestoring = 0.5;  // Its steps are cheaper, and it needs fewer.
    const Solver solver = last_ = choose(free_count);
    const Work allowed = std::min(budget, patience_);
    LocalSolution first{std::move(start)};
    // Far from the rows, the interior method's multipliers grow vast and its steps tiny. But
    // restoring can jam, as in packing, so on small models it is left out by turns after a failure.
    if (solver == kInterior && (failures_ == 0 || !is_small(free_count) || ++retries_ % 2 == 0)) {
        first = restore(box, std::move(first.point), deadline, kShareOfRestoring * allowed);
    }
    LocalSolution minimum = minimise(solver, box, first.point, deadline, allowed);
    minimising_ += minimum.work;
    // A solver that ends further from the rows has mostly jammed, and then restoring seldom helps.
    constexpr double kNear = 1e-3;
    const bool is_near = rows_seem_to_hold(lifted_.model, minimum.point, kNear);
    LocalSolution last{std::move(minimum.point)};
    if (is_near || rescues_.allows(minimising_)) {
        last = restore(box, std::move(last.point), deadline, kShareOfRestoring * allowed);
    }
    const bool has_failed = !holds(last.point);
    if (!is_near && last.work > 0) rescues_.record(last.work, !has_failed);
    failures_ = has_failed ? failures_ + 1 : 0;
    const Work work = first.work + minimum.work + last.work;
    records_[solver].work += work;
    return {std::move(has_failed && holds(first.point) ? first.point : last.point), work};
}

LocalSolution LocalSearch::restore(const Box& box, Point start, const Deadline& deadline,
                                   Work budget, double tolerance) {
    for (const VariableId j : start.ids()) start[j] = box[j].clamp(start[j]);
    if (deadline.reached() || rows_seem_to_hold(lifted_.model, start, tolerance))
        return {std::move(start)};
    CountedCall call(statistics_.of("local solver", "restoration"));
    LocalSolution solution =
        restore_feasibility(derivatives(), box, std::move(start), tolerance, deadline, budget);
    call.succeeds_if(holds(solution.point));
    return solution;
}

bool LocalSearch::holds(const Point& point) const {
    constexpr double kPlausible = 1e-6;  // The default `feastol`. The incumbent has the last word.
    return rows_seem_to_hold(lifted_.model, point, kPlausible);
}

LocalSolution LocalSearch::minimise(Solver solver, const Box& box, const Point& start,
                                    const Deadline& deadline, Work budget) {
    constexpr std::array kSolvers{solve_by_newton, solve_by_interior_method,
                                  solve_by_successive_lps};
    constexpr std::array kNames{"newton", "interior", "successive LPs"};
    // The solves that were cut short cost half of the last.
    constexpr double kGrowthOfPatience = 3;
    if (deadline.reached()) return {start};
    CountedCall call(statistics_.of("local solver", kNames[solver]));
    LocalSolution solution = kSolvers[solver](derivatives(), box, start, deadline, budget);
    call.succeeds_if(holds(solution.point));
    if (solution.work >= patience_) patience_ *= kGrowthOfPatience;
    return solution;
}

Derivatives& LocalSearch::derivatives() {
    return derivatives_ ? *derivatives_ : derivatives_.emplace(lifted_);
}

bool LocalSearch::has_few_rows() const {
    constexpr int kFewRows = 10;
    return lifted_.rows.size() <= kFewRows;
}

bool LocalSearch::is_small(int free_count) const {
    // Newton's method is dense, and stays near its start, which the interior method forgets.
    constexpr int kMostVariables = 400;
    constexpr int kMostFreeWithRows = 150;
    return lifted_.model.variables.size() <= kMostVariables &&
           (free_count <= kMostFreeWithRows || has_few_rows());
}

LocalSearch::Solver LocalSearch::choose(int free_count) const {
    const auto cost = [&](Solver solver) {
        return records_[solver].work / (1 + records_[solver].successes);
    };
    const auto cheapest = [&](std::initializer_list<Solver> solvers) {  // Ties go to the first.
        return std::min(solvers, [&](Solver a, Solver b) { return cost(a) < cost(b); });
    };
    if (!is_small(free_count)) {
        return is_multilinear(lifted_) ? cheapest({kLps, kInterior}) : cheapest({kInterior, kLps});
    }
    if (!has_few_rows()) return cheapest({kNewton, kInterior, kLps});
    return failures_ < 2 ? kNewton : cheapest({kNewton, kInterior});
}

}  // namespace rltasl
