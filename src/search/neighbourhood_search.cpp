#include "search/neighbourhood_search.hpp"

#include <algorithm>

#include "heuristics/rounding.hpp"
#include "search/run_search.hpp"

namespace rltasl {

NeighbourhoodSearch::NeighbourhoodSearch(const Context& context, Propagator& propagator,
                                         Random& random)
    : context_(context),
      propagator_(propagator),
      random_(random),
      has_continuous_products_(std::ranges::any_of(
          context.lifted.nonlinear_variables,
          [&](VariableId j) { return !context.model().variables[j].is_integer; })) {}

std::optional<Point> NeighbourhoodSearch::search(const Point& relaxed, Work budget) {
    const std::optional<Point> best = context_.incumbent.reduced_point();
    const Point& centre = best ? *best : relaxed;
    ++searches_;
    const bool fixes_cover =
        !context_.model().has_integers() || (has_continuous_products_ && searches_ % 2 == 0);
    const std::vector<VariableId> variables =
        fixes_cover ? choose_cover(best.has_value()) : choose_integers(relaxed, centre);

    Options options = context_.options;
    options.threads = 1;
    options.bounder = BounderChoice::kAuto;
    options.integers = IntegerHandling::kTree;
    options.seed += searches_;
    const SearchSettings settings{.make_engine = context_.make_engine,
                                  .limits = {.deadline = context_.limits.deadline, .work = budget},
                                  .ceiling = context_.incumbent.value(),
                                  .is_heuristic = true};
    const ExactModel neighbourhood(fixed_at(centre, variables, best.has_value(), budget));
    const auto [result, work] =
        run_search(neighbourhood, judge_of(neighbourhood), options, settings);
    work_ += work;
    const bool finished = result.status == Status::kOptimal || result.status == Status::kInfeasible;
    fixed_share_ = finished ? 0.85 * fixed_share_ : fixed_share_ + 0.25 * (1 - fixed_share_);
    return result.point;
}

std::vector<VariableId> NeighbourhoodSearch::choose_cover(bool has_incumbent) {
    const Lifting& lifting = context_.lifted.lifting;
    Point priorities(lifting.variable_count());
    for (double& priority : priorities) priority = uniform(random_);
    // Variables in many products stay free, or those in few, by turns.
    for (const ColumnId column : lifting.columns()) {
        for (const VariableId j : lifting.monomial(column)) {
            priorities[j] += searches_ % 4 < 2 ? 0.3 : -0.3;
        }
    }
    std::vector<VariableId> cover = cover_of_products(context_.model(), priorities);
    // An incumbent is often the best of its whole cover, so some of that is left free too.
    std::erase_if(cover, [&](VariableId j) {
        return context_.model().variables[j].is_integer ||
               (has_incumbent && uniform(random_) < 0.5 * (1 - fixed_share_));
    });
    return cover;
}

/// Those on which the relaxation agrees with the centre are fixed first.
std::vector<VariableId> NeighbourhoodSearch::choose_integers(const Point& relaxed,
                                                             const Point& centre) {
    std::vector<VariableId> integers;
    Point disagreements(relaxed.size());
    for (const VariableId j : relaxed.ids()) {
        if (context_.model().variables[j].is_integer) integers.push_back(j);
        disagreements[j] = uniform(random_) + 2 * std::abs(relaxed[j] - std::round(centre[j]));
    }
    std::ranges::stable_sort(integers, {}, [&](VariableId j) { return disagreements[j]; });
    integers.resize(static_cast<std::size_t>(fixed_share_ * static_cast<double>(integers.size())));
    return integers;
}

/// Around an infeasible centre, a variable stays free if propagation rules out its value.
Model NeighbourhoodSearch::fixed_at(const Point& centre, const std::vector<VariableId>& variables,
                                    bool is_feasible, Work budget) {
    Model model = context_.model();
    Box box = model.box();
    const Work before = propagator_.work();
    for (const VariableId j : variables) {
        const double value =
            box[j].clamp(model.variables[j].is_integer ? std::round(centre[j]) : centre[j]);
        if (is_feasible) {
            box[j] = {value, value};
        } else if (propagator_.work() < before + budget) {
            propagator_.try_to_narrow(box, j, {value, value});
        }
    }
    work_ += propagator_.work() - before;
    for (const VariableId j : box.ids()) {
        model.variables[j].bounds = box[j];
        model.variables[j].start.reset();
    }
    return model;
}

}  // namespace rltasl
