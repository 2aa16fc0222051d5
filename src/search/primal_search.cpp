#include "search/primal_search.hpp"

#include <algorithm>
#include <utility>

#include "heuristics/rounding.hpp"
#include "model/feasibility.hpp"
#include "search/diving.hpp"

namespace rltasl {

PrimalSearch::PrimalSearch(const Context& context, Propagator& propagator, int thread)
    : context_(context),
      propagator_(propagator),
      box_(context.model().box()),
      random_(static_cast<std::uint64_t>(context.options.seed) * 1009 + thread),
      local_search_(context.lifted),
      flips_(context.model()),
      neighbourhoods_(context, propagator, random_) {}

Work PrimalSearch::work() const {
    return local_budget_.spent() + rounding_budget_.spent() + flip_budget_.spent() +
           dive_budget_.spent() + neighbourhood_budget_.spent();
}

void PrimalSearch::start() {
    const Model& model = context_.model();
    const int size = box_.size();
    Point point(size);
    bool is_given = false;
    for (const VariableId j : box_.ids()) {
        const std::optional<double> start = model.variables[j].start;
        is_given |= start.has_value();
        point[j] = box_[j].clamp(start.value_or(box_[j].width() < 1e4 ? box_[j].centre() : 0));
    }
    context_.incumbent.offer(point, "start");
    // Without the user's hint it is better to wait for the relaxation's point, unless the model is
    // so small that this costs nothing, or so large that the wait is long.
    const bool is_worth_it = !model.has_integers() && (size <= 60 || size >= 1000);
    if (flips_.applies()) {
        const Work budget =
            300 + 0.1 * size * std::min(size, 1000) + context_.lifted.lifting.size();
        flip_budget_.record(0, flip(std::move(point), budget).improved);
    } else if (!context_.is_heuristic && (is_given || is_worth_it)) {
        local_budget_.record(0, solve_locally(point).improved);
    }
}

void PrimalSearch::search_from(const Node& node, const Bound& bound, Bounder* bounder,
                               Work search_work) {
    if (!bound.point) return;
    const Model& model = context_.model();
    const Point& point = *bound.point;
    Incumbent& incumbent = context_.incumbent;
    incumbent.offer(point, "relaxation");
    const auto run = [&](Budget& budget, auto heuristic) {
        // Until there is a point, finding one matters as much as the bound.
        const Work left =
            budget.left(incumbent.value() < kInfinity ? search_work : 4 * search_work);
        if (left < 0 || node.bound >= incumbent.cutoff() || context_.limits.deadline.reached()) {
            return;
        }
        const Outcome outcome = heuristic(left);
        budget.record(outcome.work, outcome.improved);
    };

    if (flips_.applies()) {
        run(flip_budget_, [&](Work left) {
            return flip(random_point_near(node.box, point), std::clamp(left, 200.0, 1e5));
        });
        const bool others_cost_too_much = incumbent.exists() && search_work < 30 * bound.work;
        const bool is_all_binary = std::ranges::all_of(model.variables, &Variable::is_integer);
        if (is_all_binary && (model.constraints.empty() || others_cost_too_much)) return;
    }
    const bool is_fractional = !is_integral(model, point);
    if (is_fractional && bounder != nullptr) {
        run(dive_budget_, [&](Work left) {
            return dive(node, bound, *bounder, left + std::min(20 * bound.work, 5e5));
        });
    }
    run(is_fractional ? rounding_budget_ : local_budget_,
        [&](Work) { return solve_locally(next_start(point)); });

    constexpr Work kLeastNeighbourhood = 3e4;
    const bool has_neighbourhoods = !context_.is_heuristic && context_.options.cuts &&
                                    (bounder != nullptr || model.has_integers());
    if (has_neighbourhoods && search_work > kLeastNeighbourhood) {
        run(neighbourhood_budget_, [&](Work left) {
            return search_neighbourhood(point, std::clamp(left, 2 * kLeastNeighbourhood, 5e5));
        });
    }
}

PrimalSearch::Outcome PrimalSearch::solve_locally(const Point& start) {
    const Work before = propagator_.work();
    const std::optional<Box> box = fix_discrete_choices(context_.model(), propagator_, box_, start);
    const Work rounding = 5 + 2 * (propagator_.work() - before);
    if (!box) return {rounding};
    LocalSolution solution = local_search_.solve(*box, start, context_.limits.deadline);
    return {rounding + solution.work, context_.incumbent.offer(std::move(solution.point), "local")};
}

PrimalSearch::Outcome PrimalSearch::flip(Point start, Work budget) {
    const Work before = flips_.work();
    const std::optional<Point> point = flips_.search(std::move(start), budget, random_);
    return offer(point, "flips", flips_.work() - before);
}

PrimalSearch::Outcome PrimalSearch::dive(const Node& node, const Bound& bound, Bounder& bounder,
                                         Work budget) {
    Dive dive(context_, bounder, propagator_, 0.5 * uniform(random_));
    const std::optional<Point> point = dive.run(node.box, bound, budget);
    return offer(point, "dive", dive.work());
}

PrimalSearch::Outcome PrimalSearch::search_neighbourhood(const Point& relaxed, Work budget) {
    const Work before = neighbourhoods_.work();
    const std::optional<Point> point = neighbourhoods_.search(relaxed, budget);
    return offer(point, "subtree", neighbourhoods_.work() - before);
}

PrimalSearch::Outcome PrimalSearch::offer(const std::optional<Point>& point,
                                          std::string_view source, Work work) {
    if (!point) return {work};
    const bool improved = context_.incumbent.offer(*point, source);
    const auto is_integer = [&](VariableId j) { return context_.model().variables[j].is_integer; };
    if (improved && std::ranges::all_of(context_.lifted.nonlinear_variables, is_integer)) {
        return {work, true};
    }
    const Outcome polished = solve_locally(*point);
    return {work + polished.work, improved || polished.improved};
}

Point PrimalSearch::next_start(Point relaxed) {
    if (++starts_ % 2 == 0) return random_point_near(box_, std::move(relaxed));
    // Binaries often switch capacity on, and then rounding up keeps a point feasible.
    for (const VariableId j : relaxed.ids()) {
        if (starts_ % 4 == 1 && context_.model().is_binary(j)) {
            relaxed[j] = std::ceil(relaxed[j] - 1e-6);
        }
    }
    return relaxed;
}

/// Rounds integers at random with the relaxation's odds, and moves continuous variables part of
/// the way to a random place.
Point PrimalSearch::random_point_near(const Box& box, Point point) {
    const double reach = uniform(random_);
    for (const VariableId j : point.ids()) {
        if (context_.model().variables[j].is_integer) {
            point[j] = box[j].clamp(std::floor(point[j] + uniform(random_)));
            continue;
        }
        point[j] = box[j].clamp(point[j]);
        const double radius = 100 * (1 + std::abs(point[j]));
        const Interval range = intersection(box[j], {point[j] - radius, point[j] + radius});
        // In a wide range, small values are as likely to matter as large ones.
        const double anchor = range.clamp(0);
        const double shrink = range.width() > 1e3 ? std::pow(range.width(), -reach) : 1;
        const double target =
            anchor + shrink * (range.lower + uniform(random_) * range.width() - anchor);
        point[j] += std::min(1.0, 2 * reach) * (target - point[j]);
    }
    return point;
}

}  // namespace rltasl
