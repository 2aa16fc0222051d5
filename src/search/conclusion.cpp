#include "search/conclusion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "search/polish.hpp"
#include "support/assertion.hpp"

namespace rltasl {

void heed_goals(Result& result, const Goals& goals, const Incumbent& incumbent) {
    const bool is_settled =
        result.status == Status::kOptimal || result.status == Status::kInfeasible;
    if (incumbent.exists()) {
        if (result.status != Status::kInterrupted) return;
        if (!incumbent.meets(incumbent.value(), goals.target)) return;
        result.status = Status::kObjectiveStop;
        result.hints.clear();
    } else if (goals.cutoff && (is_settled || result.bound > goals.cutoff)) {
        result.status = Status::kCutoff;
        result.bound = std::min(result.bound.value_or(kInfinity), *goals.cutoff);
        result.hints.clear();
    }
}

std::vector<FeasiblePoint> polished_points(const Result& result, const Goals& goals,
                                           const Incumbent& incumbent, bool stays_exact) {
    // In last digits. A larger gain is no polish, and may come from using up the tolerance.
    constexpr double kLargestGain = 1e3;
    const Gap& gap = incumbent.gap();
    const double bound = std::min(result.bound.value_or(kInfinity), incumbent.value());
    std::vector<FeasiblePoint> points = incumbent.best_points();
    for (FeasiblePoint& found : points) {
        const double before = found.objective;
        const auto will_do = [&](const FeasiblePoint& plain) {
            if (stays_exact && found.violation == 0 && plain.violation > 0) return false;
            const double after = plain.objective;
            const double digit = gap.last_digit(before);
            if (after <= before) return before - after <= kLargestGain * digit;
            const auto keeps = [&](std::optional<double> goal) {
                return incumbent.meets(after, goal) == incumbent.meets(before, goal);
            };
            const bool is_optimum = result.status == Status::kOptimal && &found == &points.front();
            return after - before <= digit && keeps(goals.cutoff) && keeps(goals.target) &&
                   (!is_optimum || gap.is_acceptable(after, bound));
        };
        found = polished(std::move(found), incumbent.original(), incumbent.repair(), will_do);
    }
    std::ranges::stable_sort(points, {}, &FeasiblePoint::objective);
    return points;
}

void restate(Result& result, std::vector<FeasiblePoint> points, std::size_t listed,
             const Incumbent& incumbent) {
    const Sense sense = incumbent.original().sense;
    // The search has dropped what is above the incumbent, and a polished point may be below it.
    const double most =
        std::min(incumbent.value(), points.empty() ? kInfinity : points.front().objective);
    const double bound =
        result.status == Status::kUnbounded ? -kInfinity : result.bound.value_or(kInfinity);
    result.bound = in_sense(sense, std::min(bound, most));
    result.root_bound = in_sense(sense, result.root_bound.value_or(kInfinity));
    for (FeasiblePoint& found : points) found.objective = *in_sense(sense, found.objective);
    if (!points.empty()) {
        result.point = points.front().point;
        result.objective = points.front().objective;
        result.violation = points.front().violation;
        if (incumbent.has_admitted_a_miss() && !incumbent.repair().holds(*result.point)) {
            result.hints.push_back(
                fmt::format("No point was found that meets all rows exactly, as happens with "
                            "rounded data. This one misses by {:.2g}.",
                            *result.violation));
        }
    }
    if (listed > 0) result.solutions = std::move(points);
    RLTASL_ASSERT(result.solutions.size() <= listed);
    RLTASL_ASSERT(result.status != Status::kOptimal || (result.point && result.bound));
    RLTASL_ASSERT(result.status != Status::kInfeasible || !result.point);
}

std::optional<double> in_sense(Sense sense, double value) {
    if (!std::isfinite(value)) return std::nullopt;
    return (sense == Sense::kMinimise ? value : -value) + 0.0;
}

}  // namespace rltasl
