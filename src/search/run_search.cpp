#include "search/run_search.hpp"

#include <fmt/format.h>

#include <utility>

#include "heuristics/rays.hpp"
#include "presolve/presolve.hpp"
#include "search/component_search.hpp"
#include "search/elimination_search.hpp"
#include "search/hints.hpp"
#include "search/strategy.hpp"
#include "search/tree_search.hpp"

namespace rltasl {
namespace {

/// Turns a value in the sense of minimising into the model's own sense.
std::optional<double> in_sense_of(const Model& model, double value) {
    if (!std::isfinite(value)) return std::nullopt;
    return (model.sense == Sense::kMinimise ? value : -value) + 0.0;
}

/// A model with a ray is unbounded as soon as it has any feasible point.
SearchOutcome settle_feasibility(const Model& model, const Options& options,
                                 SearchSettings settings) {
    Model feasibility = model;
    feasibility.objective = {};
    settings.monitor.on_progress = {};
    SearchOutcome outcome = run_search(feasibility, options, settings);
    Result& result = outcome.result;
    result.bound = result.root_bound = std::nullopt;
    if (result.point) {
        result.status = Status::kUnbounded;
        result.objective = model.objective.value(*result.point);
    } else if (result.status != Status::kInfeasible) {
        result.status = Status::kInfeasibleOrUnbounded;
    }
    return outcome;
}

void offer_starting_point(const Model& model, Incumbent& incumbent) {
    if (std::ranges::none_of(model.variables,
                             [](const Variable& v) { return v.start.has_value(); })) {
        return;
    }
    Point start;
    for (const Variable& variable : model.variables) start.push_back(variable.start.value_or(0));
    incumbent.offer_original(std::move(start), "start");
}

void announce(const Context& context, BounderChoice wanted, const Monitor& monitor) {
    if (!monitor.on_note) return;
    monitor.on_note(
        fmt::format("After presolve: {} variables, {} constraints, {} products; {} bounder",
                    context.model().variables.size(), context.model().constraints.size(),
                    context.lifted.lifting.size() - context.model().variables.size() - 1,
                    context.is_first_order() ? "first-order" : "simplex"));
    if (wanted == BounderChoice::kFirstOrder && !context.is_first_order()) {
        monitor.on_note(
            "The first-order bounder needs finite bounds, products, at most 1000 nonlinear "
            "variables and 3000 constraints, and integers=tree");
    }
}

/// The outcome has no point, and its values are in the sense of minimising.
SearchOutcome search_tree(const Model& reduced, const Options& decided, BounderChoice wanted,
                          const SearchSettings& settings, Incumbent& incumbent,
                          const ComponentSearch::Reporter& report) {
    const LiftedModel lifted(reduced, extra_monomials(reduced, decided));
    const Context context{lifted,          decided,   settings.make_engine,
                          settings.limits, incumbent, settings.is_heuristic};
    announce(context, wanted, settings.monitor);
    TreeSearch tree(context, [&](std::string_view source, const TreeSearch::Summary& now) {
        report({source, now.nodes, now.open, now.bound, incumbent.value()});
    });
    Result result;
    result.status = tree.run();
    const TreeSearch::Summary summary = tree.summary();
    result.bound = summary.bound;
    result.root_bound = summary.root_bound;
    result.nodes = summary.nodes;
    result.relaxations = summary.statistics.relaxations;
    result.relaxation_seconds = summary.statistics.relaxation_seconds;
    if (decided.fixed_tree) result.fixed_tree = summary.statistics.fixed_tree;
    result.hints =
        hints_for(result.status, reduced, summary.unbounded_variables, incumbent.exists());
    return {std::move(result), summary.work};
}

std::optional<SearchOutcome> search_components(const Model& reduced, const Options& options,
                                               const SearchSettings& settings, Incumbent& incumbent,
                                               const ComponentSearch::Reporter& report) {
    if (!options.presolve || options.fixed_tree || settings.is_heuristic) return std::nullopt;
    std::vector<Component> components = independent_components(reduced);
    if (components.empty()) return std::nullopt;
    if (settings.monitor.on_note) {
        settings.monitor.on_note(
            fmt::format("The model falls into {} independent parts", components.size()));
    }
    return ComponentSearch(std::move(components), options, settings, incumbent, report).run();
}

}  // namespace

SearchOutcome run_search(const Model& model, const Options& options,
                         const SearchSettings& settings) {
    const Stopwatch watch;
    const Deadline& deadline = settings.limits.deadline;
    Reduction reduction = presolve(model, options, deadline);
    auto [reduced, postsolve] = reduction.finish();
    const Options decided = decide_strategy(reduced, options);
    if (!reduction.is_infeasible && decided.bounder == BounderChoice::kSimplex &&
        presolve_for_simplex(reduction, decided)) {
        std::tie(reduced, postsolve) = reduction.finish();
    }
    Incumbent incumbent(model, reduced, postsolve, decided, settings.ceiling);
    offer_starting_point(model, incumbent);
    if (!reduction.is_infeasible && !settings.is_heuristic &&
        std::isinf(reduced.objective.range(reduced.box()).lower) &&
        has_linear_ray(reduced, *settings.make_engine(), deadline)) {
        return settle_feasibility(model, options, settings);
    }

    const auto report = [&](Progress now) {
        if (!settings.monitor.on_progress) return;
        const double best = std::min(now.best.value_or(kInfinity), incumbent.value());
        now.bound = in_sense_of(model, std::min(now.bound.value_or(-kInfinity), best));
        now.best = in_sense_of(model, best);
        now.seconds = watch.seconds();
        settings.monitor.on_progress(now);
    };
    SearchOutcome outcome;
    if (reduction.is_infeasible) {
        // The start may be feasible within the tolerance though no point is exactly so.
        outcome.result.status = incumbent.exists() ? Status::kOptimal : Status::kInfeasible;
    } else if (auto whole = search_components(reduced, options, settings, incumbent, report)) {
        outcome = std::move(*whole);
    } else {
        const Model& presolved = reduced;
        outcome = eliminate_or_search(reduced, options, settings.limits, incumbent, [&](Work work) {
            SearchSettings own = settings;
            own.limits.work = work;
            return search_tree(presolved, decided, options.bounder, own, incumbent, report);
        });
    }
    for (const Constraint& row : model.constraints) outcome.work += 2 * row.body.size();
    outcome.work += 200 + 2 * model.objective.size();

    Result& result = outcome.result;
    result.point = incumbent.original_point();
    if (result.point) result.objective = in_sense_of(model, incumbent.value());
    const double bound =
        result.status == Status::kUnbounded ? -kInfinity : result.bound.value_or(kInfinity);
    result.bound = in_sense_of(model, std::min(bound, incumbent.value()));
    result.root_bound = in_sense_of(model, result.root_bound.value_or(kInfinity));
    return outcome;
}

}  // namespace rltasl
