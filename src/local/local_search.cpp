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
    if (!derivatives_) derivatives_.emplace(lifted_);

    constexpr std::array kSolvers{solve_by_newton, solve_by_interior_method};
    constexpr std::array kNames{"newton", "interior"};
    constexpr double kGrowthOfPatience =
        3;  // The solves that were cut short cost half of the last.
    const Solver solver = choose(free_count);
    CountedCall call(statistics_.of("local solver", kNames[solver]));
    LocalSolution solution = kSolvers[solver](*derivatives_, box, std::move(start), deadline,
                                              std::min(budget, patience_));
    if (solution.work >= patience_) patience_ *= kGrowthOfPatience;
    work_[solver] += solution.work;
    failures_ = call.succeeds_if(rows_seem_to_hold(lifted_.model, solution.point, 1e-6))
                    ? 0
                    : failures_ + 1;
    return solution;
}

LocalSearch::Solver LocalSearch::choose(int free_count) const {
    // Newton's method is dense, and stays near its start, which the interior method forgets.
    constexpr int kMostVariables = 400;
    constexpr int kMostFreeWithRows = 150;
    constexpr int kFewRows = 10;
    const bool suits_newton = lifted_.model.variables.size() <= kMostVariables &&
                              (free_count <= kMostFreeWithRows || lifted_.rows.size() <= kFewRows);
    if (failures_ < 2) return suits_newton ? kNewton : kInterior;
    return suits_newton && work_[kNewton] < work_[kInterior] ? kNewton : kInterior;
}

}  // namespace rltasl
