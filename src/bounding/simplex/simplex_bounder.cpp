#include "bounding/simplex/simplex_bounder.hpp"

#include <utility>

#include "bounding/simplex/violations.hpp"
#include "exact/exact_model.hpp"
#include "model/feasibility.hpp"
#include "structure/convexity.hpp"
#include "support/deadline_poll.hpp"

namespace rltasl {
namespace {

using Timing = Separator::Timing;

/// How long to go on adding violated rows.
struct Perseverance {
    int rounds;
    int stalls;         ///< In a row.
    double least_gain;  ///< A round that closes a smaller share of the gap is a stall.
    int iterations = std::numeric_limits<int>::max();
};

Perseverance perseverance_for(Effort effort) {
    // Probes and dives are many, and need only a hint. A node can branch when cuts gain little.
    // The root's rows serve the whole tree, so it goes on for far smaller gains.
    constexpr Perseverance kForProbe{.rounds = 0, .stalls = 1, .least_gain = 0, .iterations = 100};
    constexpr Perseverance kForDive{.rounds = 1, .stalls = 1, .least_gain = 0};
    constexpr Perseverance kForNode{.rounds = 3, .stalls = 1, .least_gain = 0.1};
    constexpr Perseverance kForRoot{.rounds = 200, .stalls = 5, .least_gain = 0.003};
    switch (effort) {
        case Effort::kProbe:
            return kForProbe;
        case Effort::kDive:
            return kForDive;
        case Effort::kNode:
            return kForNode;
        case Effort::kRoot:
            break;
    }
    return kForRoot;
}

/// A column with reduced cost d cannot be further than slack/|d| from the end that d favours.
/// Gives the ranges of the coordinates that this narrows.
std::vector<Deduction> reduce_by_costs(const Frame& frame, const CertifiedSolution& solution,
                                       const BoundRequest& request) {
    constexpr double kSafety = 1e-9;  // Far more than the rounding of the quotient.
    std::vector<Deduction> reductions;
    const double slack = round_up(request.ceiling - solution.bound);
    for (const VariableId j : request.box.ids()) {
        const double cost = solution.reduced_costs[index(j)];
        if (cost == 0) continue;
        const Interval range = frame[j].range;
        const double reach = slack / std::abs(cost) * (1 + kSafety);
        if (!(reach < range.width())) continue;
        reductions.push_back({j, cost > 0 ? outward(-kInfinity, range.lower + reach)
                                          : outward(range.upper - reach, kInfinity)});
    }
    return reductions;
}

Box reduced(Box box, const Frame& frame, std::span<const Deduction> reductions) {
    for (const auto& [j, range] : reductions)
        box[j] = intersection(box[j], frame[j].to_original(range));
    return box;
}

/// A MILP engine's bound is taken on trust, and its absolute tolerances mean nothing beside vast
/// products or coefficients. Such a box is split on the LP's bound until they have shrunk, as is
/// one whose LP proves no bound or whose integers lack one.
bool suits_a_milp_engine(LinearRelaxation& relaxation, const CertifiedSolution& solution) {
    constexpr double kLargest = 1e5;  // Times a tolerance of 1e-6, that is already a tenth.
    if (solution.bound == -kInfinity || solution.point.empty()) return false;
    if (relaxation.lp().is_too_fine_for_an_engine(solution)) return false;
    const LiftedModel& lifted = relaxation.lifted();
    for (const VariableId j : lifted.model.variables.ids()) {
        const bool is_integer = lifted.model.variables[j].is_integer;
        if (is_integer && !relaxation.frame()[j].range.is_finite()) return false;
    }
    for (const ColumnId column : lifted.lifting.columns()) {
        if (!lifted.lifting.is_product(column)) continue;
        const Interval range = relaxation.lp().range(column);
        const double size = range.is_finite() ? range.magnitude() : solution.point[column];
        if (std::abs(size) > kLargest) return false;
    }
    return std::ranges::all_of(relaxation.lp().problem().rows.values,
                               [](double value) { return std::abs(value) <= kLargest; });
}

/// A J-set's bound factors add up to the product of its widths. Once that is below an engine's
/// tolerance, they no longer hold the columns in the ranges that they imply.
bool has_faint_bound_factors(const LinearRelaxation& relaxation) {
    constexpr double kEngineTolerance = 1e-7;
    const Lifting& lifting = relaxation.lifted().lifting;
    for (const ColumnId column : lifting.columns()) {
        double volume = 1;
        for (const VariableId j : lifting.monomial(column)) {
            const Interval range = relaxation.frame()[j].range;
            if (!range.is_point()) volume *= range.width() / std::max(1.0, range.magnitude());
        }
        if (volume < kEngineTolerance) return true;
    }
    return false;
}

}  // namespace

SimplexBounder::SimplexBounder(const LiftedModel& lifted, const RelaxationPlan& plan,
                               std::unique_ptr<lp::Engine> engine, Statistics& statistics,
                               const Deadline& deadline, const ExactModel* exact)
    : plan_(plan),
      statistics_(statistics),
      relaxation_(lifted, plan, std::move(engine), deadline, exact),
      pure_factors_(lifted),
      is_convex_(nonconvex_variables(lifted).empty()) {
    if (!plan.separates) return;
    for (const auto& [name, make] : separators()) {
        if (deadline.reached()) return;
        if (auto separator = make(lifted, plan)) {
            separators_.emplace_back(std::move(separator), &statistics.of("separator", name));
        }
    }
}

Bound SimplexBounder::bound(const BoundRequest& request) {
    if (request.deadline.reached()) return {};
    const Work work_before = work();
    const double seconds_before = relaxation_.lp().engine_seconds();
    const Model& model = relaxation_.lifted().model;
    const bool as_milp = plan_.solves_milps;
    // Leeway is free until multipliers grow large, and then it keeps the gap open.
    if (request.is_feasible && relaxation_.lp().has_used_leeway()) relaxation_.assume_feasibility();
    relaxation_.build(request.box, request.warm_start, request.deadline, request.may_be_rough);
    if (request.deadline.reached()) return {};
    if (plan_.separates && is_convex_ && request.warm_start == nullptr) {
        add_first_tangents(request);
    }

    // A MILP starts from its LP as well, whose bound is proved and stands if the engine then fails.
    Bound bound;
    std::optional<LpProof> proof;
    CertifiedSolution solution = solve_with_separation(request, bound.is_unfinished, proof);
    // A rounded cut is not quite level along a ray of no cost, so an LP that leans on it has no
    // multipliers near the engine's. The box and those within it then go without such cuts.
    if (const auto start =
            relaxation_.lp().is_unproved() ? relaxation_.without_wide_integer_cuts() : nullptr) {
        relaxation_.build(request.box, start.get(), request.deadline, request.may_be_rough);
        relaxation_.lp().forget_failures();
        BoundRequest again = request;
        again.effort = std::min(request.effort, Effort::kNode);
        proof.reset();
        bound.is_unfinished = false;
        solution = solve_with_separation(again, bound.is_unfinished, proof);
    }
    if (request.effort >= Effort::kNode && solution.bound < request.cutoff &&
        relaxation_.lp().finds_big_ms_in_the_way(solution)) {
        return this->bound(request);
    }
    if (proof) proof->make_exact(solution, request.deadline);
    Argument argument{.bound = solution.bound, .ceiling = request.ceiling};
    bound.value = solution.bound;
    bound.defies_implied_ranges = plan_.withholds_implied_ranges && !plan_.centres &&
                                  relaxation_.lp().defies_ranges(solution) &&
                                  has_faint_bound_factors(relaxation_);
    bound.is_interrupted = is_interrupted(solution);
    bound.is_rough = relaxation_.lp().race().is_rough();
    if (bound.value < request.cutoff && request.effort != Effort::kProbe) {
        if (request.effort == Effort::kRoot) relaxation_.pool_cuts();
        if (plan_.starts_warm) bound.warm_start = relaxation_.warm_start();
        if (plan_.uses_reduced_costs && !solution.reduced_costs.empty() &&
            request.ceiling < kInfinity) {
            argument.reductions = reduce_by_costs(relaxation_.frame(), solution, request);
            bound.reduced_box = reduced(request.box, relaxation_.frame(), argument.reductions);
        }
        if (as_milp && !bound.is_unfinished && !bound.is_interrupted &&
            suits_a_milp_engine(relaxation_, solution)) {
            CertifiedSolution integer = solve_milp(request, bound.value);
            bound.value = std::max(bound.value, integer.bound);
            if (!integer.point.empty()) solution = std::move(integer);
        }
    }
    if (!solution.point.empty()) {
        if (plan_.weighs_violations) pure_factors_.settle(relaxation_.frame(), solution.point);
        const LiftedPoint lifted = relaxation_.to_original(solution.point);
        Point point(model.variables.size());
        for (const VariableId j : point.ids()) {
            point[j] = request.box[j].clamp(lifted[Lifting::column(j)]);
        }
        if (bound.value < request.cutoff && request.effort >= Effort::kNode) {
            bound.violations = !plan_.weighs_violations
                                   ? plain_violations(relaxation_, solution.point)
                                   : weighted_violations(relaxation_, solution);
        }
        bound.point = std::move(point);
    }
    if (proof) {
        Encoder(argument.combination, request.proof->proof().numbering)
            .combination(proof->combination());
        bound.argument = std::make_shared<const Argument>(std::move(argument));
    }
    bound.work = work() - work_before;
    bound.engine_seconds = relaxation_.lp().engine_seconds() - seconds_before;
    return bound;
}

CertifiedSolution SimplexBounder::solve_with_separation(const BoundRequest& request,
                                                        bool& is_unfinished,
                                                        std::optional<LpProof>& proof) {
    CertifiedLp& lp = relaxation_.lp();
    const Perseverance perseverance = perseverance_for(request.effort);
    const lp::Limits limits{request.deadline, request.cutoff, perseverance.iterations,
                            request.work};
    constexpr Work kWorkBeforeAPause = 2e5;  // Then the caller may look for points.
    constexpr int kRoundsBeforeAPause = 2;   // So that slow LPs still get some cuts.
    const Work work_limit = work() + kWorkBeforeAPause;

    const auto note = [&](const CertifiedSolution& best) {
        if (request.proof != nullptr && best.bound > -kInfinity)
            proof.emplace(relaxation_, best, request.proof->facts());
    };
    CertifiedSolution solution = lp.solve(limits);
    note(solution);
    const double first_bound = solution.bound;
    bool cuts_integers = false;
    for (int round = 0, stalls = 0; solution.bound < request.cutoff && !solution.point.empty();
         ++round) {
        // In a convex model, cuts alone settle a point that offers no integer to branch on.
        constexpr int kMostConvexRounds = 100;
        const bool must_go_on = is_convex_ && request.effort >= Effort::kNode &&
                                round < kMostConvexRounds && is_integral(solution.point);
        if (!must_go_on && (round >= perseverance.rounds || stalls >= perseverance.stalls)) break;
        if (request.deadline.reached() || is_interrupted(solution)) break;
        // The caller takes a pause without progress for the end, which for a convex model it is
        // not.
        const bool may_pause = !must_go_on || solution.bound > first_bound;
        if (may_pause && round > kRoundsBeforeAPause && work() > work_limit) {
            is_unfinished = solution.bound > first_bound;
            break;
        }
        const bool is_rough = lp.race().is_rough();
        if (request.effort == Effort::kRoot && (cuts_integers || is_rough) && plan_.starts_warm) {
            relaxation_.build(request.box, relaxation_.warm_start().get(), request.deadline,
                              request.may_be_rough);
        }
        int added = solution.claim == lp::Outcome::kUnbounded ? separate_far_out(request, round)
                                                              : separate(request, solution.point);
        // Cuts for the integers wait until the others slow down. Below the root they did not pay.
        if (request.effort == Effort::kRoot && !is_rough &&
            (cuts_integers || added == 0 || stalls > 0) &&
            solution.claim == lp::Outcome::kOptimal && !is_integral(solution.point)) {
            cuts_integers = true;
            const int count =
                add_cuts(Timing::kForIntegers, Timing::kForIntegers, request, solution.point);
            relaxation_.mark_integer_cuts(count);
            added += count;
        }
        if (added == 0) break;
        CertifiedSolution next = lp.solve(limits);
        if (next.bound < solution.bound) {
            if (next.point.empty() ||
                (next.claim != lp::Outcome::kOptimal && !lp.race().is_rough()))
                break;
            next.bound = solution.bound;
            next.reduced_costs = std::move(solution.reduced_costs);  // They go with that bound.
        } else {
            note(next);
        }
        // Progress is measured against the gap that is left, or failing that, the gain so far.
        double yardstick = request.cutoff < kInfinity ? request.cutoff - solution.bound
                                                      : solution.bound - first_bound;
        if (!std::isfinite(yardstick)) yardstick = std::abs(solution.bound);
        // A poor incumbent must not make every gain look small.
        yardstick =
            std::min(yardstick, std::max(std::abs(solution.bound), solution.bound - first_bound));
        const bool gained = std::isinf(solution.bound) ||
                            next.bound - solution.bound > perseverance.least_gain * yardstick;
        stalls = gained ? 0 : stalls + 1;
        solution = std::move(next);
    }
    return solution;
}

bool SimplexBounder::is_interrupted(const CertifiedSolution& solution) const {
    return solution.claim == lp::Outcome::kLimit && !relaxation_.lp().race().is_rough();
}

Work SimplexBounder::work() const {
    Work sum = relaxation_.lp().work();
    for (const auto& [separator, tally] : separators_) sum += separator->work();
    return sum;
}

bool SimplexBounder::is_integral(const LiftedPoint& point) const {
    const Model& model = relaxation_.lifted().model;
    for (const VariableId j : model.variables.ids()) {
        const double x = relaxation_.frame()[j].to_original(point[Lifting::column(j)]);
        if (model.variables[j].is_integer && !is_whole(x)) return false;
    }
    return true;
}

int SimplexBounder::separate(const BoundRequest& request, const LiftedPoint& point) {
    const int added =
        relaxation_.add_violated_bound_factors(point) + relaxation_.add_violated_pooled_cuts(point);
    return added + add_cuts(Timing::kFromTheStart, Timing::kEveryRound, request, point);
}

int SimplexBounder::add_cuts(Timing first, Timing last, const BoundRequest& request,
                             const LiftedPoint& point) {
    const LpView view = view_of(relaxation_, point);
    LiftedPoint original;
    std::vector<Constraint> cuts;
    std::map<std::size_t, CutProof> proofs;
    std::vector<std::string_view> families;  // Of the cuts.
    for (const auto& [separator, tally] : separators_) {
        if (separator->timing() < first || separator->timing() > last) continue;
        if (request.deadline.reached()) return 0;
        if (original.empty()) original = relaxation_.to_original(point);
        CountedCall call(*tally);
        const std::size_t before = cuts.size();
        separator->separate({request.box, original, view, request.deadline,
                             request.proof != nullptr ? &proofs : nullptr},
                            cuts);
        call.succeeds_if(cuts.size() > before);
        families.resize(cuts.size(), tally->name);
    }
    int added = 0;
    if (request.proof == nullptr) {
        constexpr Work kWorkPerCut = 1;  // At least.
        DeadlinePoll poll(request.deadline);
        for (const Constraint& cut : cuts) {
            if (poll.reached_after(kWorkPerCut)) break;
            added += relaxation_.add_cut(cut, point) ? 1 : 0;
        }
    }
    for (const auto& [place, prove] : proofs) {
        if (request.deadline.reached() || !relaxation_.wants_cut(cuts[place], point)) continue;
        CountedCall call(statistics_.of("proof", families[place]));
        const FactRef fact = prove(*request.proof, request.box);
        added += call.succeeds_if(add_proved_cut(fact, request.box, point)) ? 1 : 0;
    }
    return added;
}

bool SimplexBounder::add_proved_cut(const FactRef& fact, const Box& box, const LiftedPoint& point) {
    const auto has_column = [&](const ExactTerm& term) {
        return relaxation_.lifted().lifting.find(term.monomial).has_value();
    };
    if (!fact || !fact->sides.lower.is_finite() ||
        !std::ranges::all_of(fact->body.terms(), has_column))
        return false;
    const ExactRow row{fact->body, {fact->sides.lower.enclosure().lower, kInfinity}};
    return relaxation_.add_cut(rounded(row, box), point, fact);
}

/// Without a tangent of its own each square looks free, and the LP would move to a few new ones in
/// each of very many rounds.
void SimplexBounder::add_first_tangents(const BoundRequest& request) {
    constexpr double kShareOfRange = 0.25;  // A guess: minimised squares tend to be small.
    const LiftedModel& lifted = relaxation_.lifted();
    LiftedPoint point(lifted.lifting.size(), 0.0);
    point[Lifting::kConstant] = 1;
    const Point break_even = break_even_values(lifted.model);
    for (const VariableId j : request.box.ids()) {
        const Interval range = relaxation_.frame()[j].range;
        if (range.lower == 0 && range.is_finite()) {
            const bool breaks_even = 0 < break_even[j] && break_even[j] < request.box[j].upper;
            const double share = breaks_even ? break_even[j] / request.box[j].upper : kShareOfRange;
            point[Lifting::column(j)] = range.upper * (lifted.model.is_binary(j) ? 1 : share);
        }
    }
    add_cuts(Timing::kFromTheStart, Timing::kFromTheStart, request, point);
}

/// An unbounded LP has no point worth cutting off. Tangents far out on the infinite ranges, and
/// further with each round, bound it if the model is convex there.
int SimplexBounder::separate_far_out(const BoundRequest& request, int round) {
    // The last tangents are at 30⁴, just short of the million at which the separator stops.
    constexpr double kGrowth = 30.0;
    constexpr int kLastGrowingRound = 3;
    int added = 0;
    for (const double sign : {1.0, -1.0}) {
        LiftedPoint point(relaxation_.lifted().lifting.size(), 0.0);
        point[Lifting::kConstant] = 1;
        for (const VariableId j : request.box.ids()) {
            point[Lifting::column(j)] = relaxation_.frame()[j].range.clamp(
                sign * std::pow(kGrowth, std::min(round, kLastGrowingRound) + 1));
        }
        added += separate(request, point);
    }
    return added;
}

CertifiedSolution SimplexBounder::solve_milp(const BoundRequest& request, double lp_bound) {
    lp::MilpRequest milp{.deadline = request.deadline, .cutoff = request.cutoff};
    const Model& model = relaxation_.lifted().model;
    for (const VariableId j : model.variables.ids()) {
        if (model.variables[j].is_integer) milp.integer_columns.push_back(index(j));
    }
    if (request.incumbent != nullptr) milp.start = relaxation_.columns_at(*request.incumbent);
    // Where spatial branching must follow, the MILP needs solving only to a part of the open gap.
    if (plan_.stops_milps_early && request.cutoff < kInfinity) {
        const auto is_continuous = [&](VariableId j) { return !model.variables[j].is_integer; };
        const bool is_exact =
            std::ranges::none_of(relaxation_.lifted().nonlinear_variables, is_continuous);
        if (!is_exact && std::isfinite(lp_bound)) {
            constexpr double kShareOfGap = 0.05;  // Trades the MILP's time against its bound.
            milp.absolute_gap =
                kShareOfGap * (request.cutoff - std::max(lp_bound, request.known_bound));
        }
    }
    CertifiedSolution solution = relaxation_.lp().solve_milp(milp);
    // Undoing the scaling rounds down, which must not keep a node that was cut off alive.
    if (solution.claim == lp::Outcome::kCutoff) solution.bound = request.cutoff;
    return solution;
}

}  // namespace rltasl
