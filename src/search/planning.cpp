#include "search/planning.hpp"
#include <sched.h>
#include "relations/graphs.hpp"
#include "relaxators/relaxator.hpp"
#include "search/disabling.hpp"
#include "structure/quadratic_forms.hpp"
#include "structure/structure.hpp"

namespace rltasl {
namespace {

/// The first-order bounder's matrices are dense, and at these sizes take seconds to factorise.
constexpr int kMostMomentVariables = 1000;
constexpr int kMostMomentRows = 3000;

/// With more linear variables than this allows, the simplex won on the public models.
constexpr int kNonlinearPerLinear = 4;

/// Whether the first-order bounder is likely to beat the simplex. The thresholds part the public
/// benchmark models on which it does from those on which it does not.
bool suits_first_order(const Model& model, const Structure& structure, std::ptrdiff_t rows) {
    constexpr int kFewestVariables = 4;
    constexpr int kMostVariables = 400;
    constexpr int kMostRows = 800;
    constexpr double kLeastDensityOnABox = 0.1;
    constexpr double kLeastDensityWithRows = 0.3;
    constexpr int kSmallestCore = 20;
    constexpr double kLeastDensityOfACore = 0.8;
    // Among binaries, an LP's odd cycles keep up with the moment matrix only on graphs like planar
    // ones, whose vertices have fewer than six neighbours on average.
    constexpr double kPartnersInAPlanarGraph = 5;
    constexpr int kLargestCut = 320;

    const int count = structure.nonlinear_count;
    const double density = pair_density(model, count);
    const bool is_like_max_cut = model.has_integers() && model.degree() == 2 &&
                                 density * (count - 1) > kPartnersInAPlanarGraph &&
                                 count <= kLargestCut;
    const bool is_dense =
        structure.linear_integer_count == 0 &&
        density >= (model.constraints.empty() ? kLeastDensityOnABox : kLeastDensityWithRows);
    const bool is_mostly_nonlinear =
        kNonlinearPerLinear * structure.linear_count <= count && (is_like_max_cut || is_dense);
    const bool has_dense_core =
        count >= std::max(kSmallestCore, structure.linear_count) && density >= kLeastDensityOfACore;
    // Tangents make a convex model exact, with all the digits of an LP.
    return count >= kFewestVariables && count <= kMostVariables && rows <= kMostRows &&
           model.relations.empty() && (is_mostly_nonlinear || has_dense_core) &&
           !is_convex_quadratic(model);
}

/// Whether it is cheap to try, and may win. It did on no public model with many linear variables,
/// or with more rows than variables, as in packing.
bool may_suit_first_order(const Model& model, const Structure& structure) {
    constexpr int kMostVariables = 60;  // Its root then takes some hundredths of a second.
    const int count = structure.nonlinear_count;
    return count <= kMostVariables && kNonlinearPerLinear * structure.linear_count <= count &&
           std::ssize(model.constraints) <= count && !model.has_integers() &&
           model.relations.empty();
}

/// Where both bounders are possible, a concurrent search takes the one that the tree does not.
enum class FirstOrderUse { kNone, kOutsider, kContender, kFavourite, kAlone };

FirstOrderUse use_of_first_order(const Model& model, const Options& options) {
    using enum FirstOrderUse;
    const Structure structure = structure_of(model);
    const auto rows = std::ssize(model.constraints) - structure.two_valued_rows;
    const bool is_possible = structure.is_bounded && structure.nonlinear_count > 0 &&
                             structure.nonlinear_count <= kMostMomentVariables &&
                             rows <= kMostMomentRows && !options.fixed_tree &&
                             graphs_of(model).empty() &&
                             !(options.integers == IntegerHandling::kMilp && model.has_integers());
    if (!is_possible || options.bounder != BounderChoice::kAuto) {
        return is_possible && options.bounder == BounderChoice::kFirstOrder ? kAlone : kNone;
    }
    if (options.auxiliary_bounds != AuxiliaryBounds::kAuto ||
        options.bound_factors != BoundFactors::kJSets) {
        return kNone;
    }
    if (suits_first_order(model, structure, rows)) return kFavourite;
    return may_suit_first_order(model, structure) ? kContender : kOutsider;
}

/// Whether loose has the better pace; docs/study.md has the evidence. It needs the bound factors in
/// the LP, and so forgoes the gain of adding them lazily.
bool prefers_loose(const Model& model, const Options& options) {
    const std::string engine = options.lp_solver == "auto" ? "clp" : options.lp_solver;
    if (options.lazy_bound_factors) return false;
    if (engine == "gurobi") return true;
    if (model.has_integers()) return engine == "xpress";
    return engine == "cplex" || (engine == "clp" && options.lp_method == LpMethod::kPrimal &&
                                 !options.obbt && !options.fbbt);
}

int available_processors() {
    cpu_set_t set;
    return sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : 1;
}

/// Cuts for continuous variables need more digits than a rough point has, and a linear model needs
/// a basis for its own.
bool has_only_binary_products(const Model& model) {
    const auto is_nonlinear = model.nonlinear_variables();
    for (const VariableId j : is_nonlinear.ids()) {
        if (is_nonlinear[j] && !model.is_binary(j)) return false;
    }
    return model.degree() > 1;
}

StudyPlan plan_study(const Model& model, const Options& options) {
    return {.withholds_implied_ranges = options.auxiliary_bounds == AuxiliaryBounds::kAuto
                                            ? prefers_loose(model, options)
                                            : options.auxiliary_bounds == AuxiliaryBounds::kLoose,
            .has_all_bound_factors = options.bound_factors == BoundFactors::kFull,
            .stops_milps_early = options.cuts,
            .compares_auxiliary_bounds = options.fixed_tree};
}

RelaxationPlan plan_relaxation(const Model& model, const Options& options, const StudyPlan& study,
                               const Disabled& disabled) {
    const bool solves_milps = options.integers == IntegerHandling::kMilp && model.has_integers();
    return {.centres = options.coordinates == Coordinates::kCentred,
            .adds_factors_lazily = options.lazy_bound_factors,
            .keeps_cubic_factors = study.withholds_implied_ranges || solves_milps,
            .starts_warm = options.warm_start,
            .races = has_only_binary_products(model) && options.bounder == BounderChoice::kAuto &&
                     options.warm_start && !options.fixed_tree &&
                     options.integers != IntegerHandling::kMilp,
            .slow_solve = std::max(1.0, options.head_starts * RelaxationPlan{}.slow_solve),
            .relies_on_tangents = !disabled.has("tangents") && !disabled.has("cones") &&
                                  options.lazy_bound_factors && !study.has_all_bound_factors,
            .uses_reduced_costs = options.cuts,
            .solves_milps = solves_milps,
            .weighs_violations = options.branching == BranchingRule::kAuto,
            .feasibility_tolerance = options.feasibility_tolerance,
            .disabled = disabled};
}

}  // namespace

PresolvePlan plan_presolve(const Options& options) {
    return {.simplifies = options.presolve, .disabled = disabled_by(options)};
}

Plan make_plan(const Model& model, const Options& options, bool is_neighbourhood) {
    // Of the time limit, by the option and not by the clock, so that runs repeat.
    constexpr Work kEliminationPerSecond = 0.7e6;
    const FirstOrderUse first_order = use_of_first_order(model, options);
    const bool is_first_order = first_order >= FirstOrderUse::kFavourite;
    const StudyPlan study = plan_study(model, options);
    Disabled disabled = disabled_by(options);
    if (is_neighbourhood) disabled.add({"corners", "local dive", "neighbourhoods"});
    if (is_neighbourhood || options.fixed_tree) disabled.add({"components"});
    if (is_neighbourhood || options.fixed_tree || options.bounder != BounderChoice::kAuto)
        disabled.add({"elimination", "blocks", "moments", "concurrent"});
    if (options.integers != IntegerHandling::kAuto) disabled.add({"elimination", "blocks"});
    if (first_order == FirstOrderUse::kNone) disabled.add({"concurrent"});
    const bool has_default_absgap =
        !options.absolute_gap_is_given && options.absolute_gap == Options{}.absolute_gap;
    return {.gaps = {options.relative_gap, options.absolute_gap, has_default_absgap},
            .feasibility_tolerance = options.feasibility_tolerance,
            .disabled = disabled,
            .elimination_allowance = kEliminationPerSecond * options.time_limit,
            .is_first_order = is_first_order,
            .lacks_first_order = options.bounder == BounderChoice::kFirstOrder && !is_first_order,
            .is_a_close_call = first_order == FirstOrderUse::kContender,
            .relaxation = plan_relaxation(model, options, study, disabled),
            .study = study,
            .repeats_obbt = options.cuts,
            .learns_to_branch = options.branching == BranchingRule::kAuto,
            .is_neighbourhood = is_neighbourhood,
            .head_starts = options.head_starts,
            .threads =
                options.threads == 0 ? available_processors() : static_cast<int>(options.threads),
            .seed = options.seed};
}

Plan provable(Plan plan) {
    plan.relaxation.solves_milps = false;
    plan.disabled.add({"components", "elimination", "stationarity", "growth"});
    for (const auto& relaxator : relaxators()) plan.disabled.add({relaxator.name});
    return plan;
}

Plan for_resuming(Plan plan, const SearchState& state) {
    if (state.tree) plan.disabled.add({"components"});
    if (state.task_seconds > 0 || state.focus) {
        // These bound or search the whole box, which is the client's business.
        plan.disabled.add({"corners", "elimination"});
        for (const auto& relaxator : relaxators()) plan.disabled.add({relaxator.name});
    }
    return plan;
}

Decisions decisions_of(const Plan& plan) {
    return {.bounder = plan.is_first_order ? "firstorder" : "simplex",
            .integers = plan.relaxation.solves_milps ? "milp" : "tree",
            .auxiliary_bounds = plan.study.withholds_implied_ranges ? "loose" : "tight",
            .threads = plan.threads};
}

}  // namespace rltasl
