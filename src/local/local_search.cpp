#include "local/local_search.hpp"

#include <utility>

#include "model/feasibility.hpp"

namespace rltasl {

LocalSolution LocalSearch::solve(const Box& box, Point start, const Deadline& deadline,
                                 Work budget) {
    int free_count = 0;
    for (const VariableId j : start.ids()) {
        start[j] = box[j].clamp(start[j]);
        free_count += box[j].is_point() ? 0 : 1;
    }
    if (free_count == 0) return {std::move(start)};

    constexpr double kShareOfRestoring = 0.5;  // Its steps are cheaper, and it needs fewer.
    const Solver solver = choose(free_count);
    const Work allowed = std::min(budget, patience_);
    LocalSolution first{std::move(start)};
    // Far from the rows, the interior method's multipliers grow vast and its steps tiny. But
    // restoring can jam, as in packing, so on small models it is left out by turns after a failure.
    if (solver == kInterior && (failures_ == 0 || !is_small(free_count) || ++retries_ % 2 == 0)) {
        first = restore(box, std::move(first.point), deadline, kShareOfRestoring * allowed);
    }
    LocalSolution minimum = minimise(solver, box, first.point, deadline, allowed);
    LocalSolution last =
        restore(box, std::move(minimum.point), deadline, kShareOfRestoring * allowed);
    const bool has_failed = !holds(last.point);
    failures_ = has_failed ? failures_ + 1 : 0;
    const Work work = first.work + minimum.work + last.work;
    work_[solver] += work;
    return {std::move(has_failed && holds(first.point) ? first.point : last.point), work};
}

LocalSolution LocalSearch::restore(const Box& box, Point start, const Deadline& deadline,
                                   Work budget, double tolerance) {
    for (const VariableId j : start.ids()) start[j] = box[j].clamp(start[j]);
    if (rows_seem_to_hold(lifted_.model, start, tolerance)) return {std::move(start)};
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
    constexpr std::array kSolvers{solve_by_newton, solve_by_interior_method};
    constexpr std::array kNames{"newton", "interior"};
    // The solves that were cut short cost half of the last.
    constexpr double kGrowthOfPatience = 3;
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
    const bool is_newtons_turn =
        (has_few_rows() && failures_ < 2) || work_[kNewton] <= work_[kInterior];
    return is_small(free_count) && is_newtons_turn ? kNewton : kInterior;
}

}  // namespace rltasl
