#include "heuristics/heuristic_context.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "local/fixing.hpp"
#include "model/feasibility.hpp"

namespace rltasl {
namespace {

/// A prime near the most threads, so that seeds and threads give different streams.
constexpr std::uint64_t kStreamsPerSeed = 1009;

}  // namespace

HeuristicContext::HeuristicContext(const Context& shared, int thread, Statistics& statistics)
    : context(shared),
      propagation(shared.propagation(Keeping::kAllPoints)),
      // Each task of a cluster needs a stream of its own.
      random(static_cast<std::uint64_t>(shared.plan.seed) * kStreamsPerSeed + thread +
             std::bit_cast<std::uint64_t>(shared.ledger().search_work)),
      box_(shared.model().box()),
      local_search_(shared.lifted, statistics) {}

bool HeuristicContext::has_continuous_products() const {
    const auto is_integer = [&](VariableId j) { return context.model().variables[j].is_integer; };
    return !std::ranges::all_of(context.lifted.nonlinear_variables, is_integer);
}

Found HeuristicContext::solve_locally(const Point& start, Work budget) {
    constexpr Work kSetUp = 5;  // Copying the box and sorting the integers.
    if (context.limits.deadline.reached()) return {};
    const Work before = propagation.work();
    const std::optional<Box> box =
        fix_discrete_choices(propagation, start, context.limits.deadline);
    const Work rounding = kSetUp + 2 * (propagation.work() - before);
    if (!box) return {rounding};
    LocalSolution solution =
        local_search_.solve(*box, start, context.limits.deadline,
                            context.plan.is_neighbourhood ? context.limits.work : budget);
    Found found{rounding + solution.work, context.incumbent.offer(solution.point, "local")};
    if (found.improved) local_search_.reward();
    if (!context.incumbent.exists()) note_miss(solution.point);
    return found;
}

void HeuristicContext::note_miss(const Point& point) {
    double sum = 0;
    for (const Constraint& row : context.model().constraints) {
        sum += violation(row.body.value(point), row.sides);
    }
    if (sum == 0 || sum >= least_violation_) return;
    least_violation_ = sum;
    nearest_miss_ = point;
}

Found HeuristicContext::offer(const std::optional<Point>& point, std::string_view source,
                              Work work) {
    if (!point) return {work};
    const bool improved = context.incumbent.offer(*point, source);
    if (improved && !has_continuous_products()) return {work, true};
    const Found polished = solve_locally(*point);
    return {work + polished.work, improved || polished.improved};
}

Point HeuristicContext::next_start(Point relaxed) {
    ++starts_;
    Point start = vary(std::move(relaxed));
    // Completing can throw a point far off, so some starts go without.
    if (starts_ % 3 == 0) return start;
    if (!completion_) completion_.emplace(context.model());
    return completion_->of(std::move(start));
}

Point HeuristicContext::vary(Point relaxed) {
    if (nearest_miss_ && !context.incumbent.exists() && starts_ % 4 == 3) {
        return redraw_some(*nearest_miss_, *nearest_miss_);
    }
    if (starts_ % 4 == 0) {
        const std::optional<Point> best =
            starts_ % 8 == 0 ? context.incumbent.reduced_point() : std::nullopt;
        return redraw_some(best.value_or(Point(relaxed.size(), 0.0)), best.value_or(relaxed));
    }
    if (starts_ % 8 == 2 && !context.incumbent.exists()) return flatten(std::move(relaxed));
    if (starts_ % 2 == 0) return random_point_near(box_, std::move(relaxed));
    // Binaries often switch capacity on, and then rounding up keeps a point feasible.
    for (const VariableId j : relaxed.ids()) {
        if (starts_ % 4 == 1 && context.model().is_binary(j)) {
            relaxed[j] = std::ceil(relaxed[j] - kIntegrality);
        }
    }
    return relaxed;
}

Point HeuristicContext::flatten(Point relaxed) {
    const double level = 0.5 + uniform(random);
    for (const VariableId j : context.lifted.nonlinear_variables) {
        if (!context.model().variables[j].is_integer) relaxed[j] = box_[j].clamp(level);
    }
    return relaxed;
}

Point HeuristicContext::redraw_some(Point centre, const Point& relaxed) {
    const double odds = std::pow(centre.size(), -uniform(random));
    const Point near = random_point_near(box_, relaxed);
    for (const VariableId j : centre.ids()) {
        if (context.model().variables[j].is_integer || box_[j].width() > kWideRange) {
            centre[j] = near[j];
        } else if (uniform(random) < odds) {
            centre[j] = box_[j].lower + uniform(random) * box_[j].width();
        }
        centre[j] = box_[j].clamp(centre[j]);
    }
    return centre;
}

Point HeuristicContext::random_point_near(const Box& box, Point point) {
    constexpr double kFarthestMove = 100;  // Times the value: an infinite range needs some limit.
    constexpr double kManyScales =
        1e3;  // In so wide a range, small values matter as often as large.
    const double reach = uniform(random);
    for (const VariableId j : point.ids()) {
        if (context.model().variables[j].is_integer) {
            point[j] = box[j].clamp(std::floor(point[j] + uniform(random)));
            continue;
        }
        point[j] = box[j].clamp(point[j]);
        const double radius = kFarthestMove * (1 + std::abs(point[j]));
        const Interval range = intersection(box[j], {point[j] - radius, point[j] + radius});
        const double anchor = range.clamp(0);
        const double shrink = range.width() > kManyScales ? std::pow(range.width(), -reach) : 1;
        const double target =
            anchor + shrink * (range.lower + uniform(random) * range.width() - anchor);
        point[j] += std::min(1.0, 2 * reach) * (target - point[j]);
    }
    return point;
}

}  // namespace rltasl
