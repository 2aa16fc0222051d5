#include "bounding/simplex/race.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rltasl {

void Race::start(Work head_start, lp::Iterate iterate) {
    head_start_ = head_start;
    iterate_ = std::isfinite(head_start) ? std::move(iterate) : lp::Iterate{};
}

lp::Solution Race::solve(lp::Engine& engine, const lp::Problem& problem, lp::Limits limits) {
    constexpr double kPatienceAfterALoss = 4;  // Keeps lost races to a small share of the work.
    constexpr Work kLongestRoughSolve = 3e5;   // Cuts or a split are then the better use of time.
    const auto roughly = [&](Work work) {
        lp::Solution solution = solve_by_hybrid_gradient(problem, iterate_,
                                                         {.deadline = limits.deadline,
                                                          .cutoff = limits.cutoff,
                                                          .work = std::min(work, limits.work)});
        iterate_ = {solution.point, solution.multipliers};
        return solution;
    };
    if (is_rough()) return roughly(kLongestRoughSolve);

    const auto is_finite = [](double end) { return std::isfinite(end); };
    Work spent = 0;
    while (true) {
        const Work allowance = head_start_ * std::pow(kPatienceAfterALoss, losses_);
        const bool has_rival = allowance < limits.work &&
                               std::ranges::all_of(problem.lower, is_finite) &&
                               std::ranges::all_of(problem.upper, is_finite);
        lp::Limits own = limits;
        if (has_rival) own.work = allowance;
        lp::Solution exact = engine.solve(own);
        const bool was_stopped = has_rival && exact.outcome == lp::Outcome::kLimit &&
                                 exact.iterations < limits.iterations && !limits.deadline.reached();
        exact.work += spent;
        if (!was_stopped) return exact;
        iterate_ = {std::move(exact.point), std::move(exact.multipliers)};
        lp::Solution rough = roughly(allowance);
        spent = rough.work += exact.work;
        if (rough.outcome != lp::Outcome::kLimit || limits.deadline.reached()) return rough;
        iterate_ = {};
        ++losses_;
    }
}

}  // namespace rltasl
