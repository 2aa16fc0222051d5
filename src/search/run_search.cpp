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
#include "support/assertion.hpp"

namespace rltasl {
namespace {

/// Turns a value in the sense of minimising into the model's own sense.
std::optional<double> in_sense_of(const ExactModel& model, double value) {
    if (!std::isfinite(value)) return std::nullopt;
    return (model.sense == Sense::kMinimise ? value : -value) + 0.0;
}

/// A model with a ray is unbounded as soon as it has any feasible point.
SearchOutcome settle_feasibility(const ExactModel& model, const Judge& judge,
                                 const Options& options, SearchSettings settings) {
    ExactModel feasibility = model;
    feasibility.objective = {};
    feasibility.objective_range = {};
    settings.monitor.on_progress = {};
    const Judge indifferent = [&](const Point& point, double tolerance) {
        std::optional<Assessment> assessment = judge(point, tolerance);
        if (assessment) assessment->objective = 0;
        return assessment;
    };
    SearchOutcome outcome = run_search(feasibility, indifferent, options, settings);
    Result& result = outcome.result;
    result.bound = result.root_bound = std::nullopt;
    if (result.point) {
        result.status = Status::kUnbounded;
        result.objective =
            judge(*result.point, options.feasibility_tolerance).value_or(Assessment{}).objective;
    } else if (result.status != Status::kInfeasible) {
        result.status = Status::kInfeasibleOrUnbounded;
    }
    return outcome;
}

std::optional<Point> starting_point(const ExactModel& model) {
    if (std::ranges::none_of(model.variables,
                             [](const Variable& v) { return v.start.has_value(); })) {
        return std::nullopt;
    }
    Point start;
    for (const Variable& variable : model.variables) start.push_back(variable.start.value_or(0));
    return start;
}

/// A start may be feasible within the tolerance though no point is exactly so. The search is then
/// among the points that are as feasible as the start.
Reduction presolve_around_start(const ExactModel& model, const Judge& judge, const Options& options,
                                const Deadline& deadline) {
    Reduction reduction = presolve(model, options, deadline);
    std::optional<Point> start = reduction.is_infeasible ? starting_point(model) : std::nullopt;
    if (start) start = plausible_point(model, std::move(*start), options.feasibility_tolerance);
    const auto assessment = start ? judge(*start, options.feasibility_tolerance) : std::nullopt;
    if (!assessment) return reduction;
    ExactModel widened = model;
    const auto room = [&](double side) {
        return assessment->violation * std::max(1.0, std::abs(side));
    };
    for (ExactRow& row : widened.constraints) {
        const auto [lower, upper] = row.sides;
        row.sides = outward(std::isinf(lower) ? lower : lower - room(lower),
                            std::isinf(upper) ? upper : upper + room(upper));
    }
    return presolve(widened, options, deadline);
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

std::optional<SearchOutcome> search_components(const ExactModel& reduced, const Options& options,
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

SearchOutcome run_search(const ExactModel& model, const Judge& judge, const Options& options,
                         const SearchSettings& settings) {
    const Stopwatch watch;
    const Deadline& deadline = settings.limits.deadline;
    Reduction reduction = presolve_around_start(model, judge, options, deadline);
    Presolved presolved = reduction.finish();
    const Model& reduced = presolved.model;
    const Options decided = decide_strategy(reduced, options);
    if (!reduction.is_infeasible && decided.bounder == BounderChoice::kSimplex &&
        presolve_for_simplex(reduction, decided)) {
        presolved = reduction.finish();
    }
    reduction.model = {};  // It may be large, and has served.
    Incumbent incumbent(model, judge, presolved, decided, settings.ceiling);
    if (settings.monitor.on_note && incumbent.gap().absolute() != options.absolute_gap) {
        settings.monitor.on_note(
            fmt::format("The objective's terms are small, so absgap is scaled to {:.2g}",
                        incumbent.gap().absolute()));
    }
    if (auto start = starting_point(model)) incumbent.offer_original(std::move(*start), "start");
    if (!reduction.is_infeasible && !settings.is_heuristic &&
        std::isinf(reduced.objective.range(reduced.box()).lower) &&
        has_linear_ray(presolved, *settings.make_engine(), deadline)) {
        return settle_feasibility(model, judge, options, settings);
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
        outcome.result.status =
            incumbent.exists() ? Status::kNumericalFailure : Status::kInfeasible;
        if (incumbent.exists()) {
            outcome.result.bound = -kInfinity;
            outcome.result.hints = {
                "The starting point is feasible within feastol, but no point is exactly so."};
        }
    } else if (auto whole =
                   search_components(presolved.exact, options, settings, incumbent, report)) {
        outcome = std::move(*whole);
    } else {
        outcome = eliminate_or_search(reduced, options, settings.limits, incumbent, [&](Work work) {
            SearchSettings own = settings;
            own.limits.work = work;
            return search_tree(reduced, decided, options.bounder, own, incumbent, report);
        });
    }
    for (const ExactRow& row : model.constraints) outcome.work += 2 * row.body.size();
    outcome.work += 200 + 2 * model.objective.body.size();

    Result& result = outcome.result;
    result.point = incumbent.original_point();
    if (result.point) result.objective = in_sense_of(model, incumbent.value());
    const double bound =
        result.status == Status::kUnbounded ? -kInfinity : result.bound.value_or(kInfinity);
    result.bound = in_sense_of(model, std::min(bound, incumbent.value()));
    result.root_bound = in_sense_of(model, result.root_bound.value_or(kInfinity));
    RLTASL_ASSERT(result.status != Status::kOptimal || (result.point && result.bound));
    RLTASL_ASSERT(result.status != Status::kInfeasible || !result.point);
    return outcome;
}

}  // namespace rltasl
