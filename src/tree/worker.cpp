#include "tree/worker.hpp"

#include <algorithm>
#include <utility>

#include "bounding/first_order/first_order_bounder.hpp"
#include "exact/polynomial_judge.hpp"
#include "model/feasibility.hpp"

namespace rltasl {

BounderFactory plain_bounders(const Context& context) {
    return [&context](Statistics& statistics) {
        return std::make_unique<SimplexBounder>(context.lifted, context.plan.relaxation,
                                                context.make_engine(), statistics,
                                                context.limits.deadline, &context.presolved.exact);
    };
}

Worker::Worker(const Context& context, const BounderFactory& make_bounder,
               const Observers& observers, Scouts& scouts, int thread)
    : context_(context),
      make_bounder_(make_bounder),
      observers_(observers),
      scouts_(scouts),
      propagation_(context.propagation(Keeping::kAnOptimum, &statistics_)),
      scheduler_(context.ledger(), context.incumbent),
      obbt_(context, scheduler_),
      heuristics_(context, scheduler_, thread, statistics_),
      relaxators_(context, scheduler_, heuristics_, statistics_),
      brancher_(context, scheduler_, observers, statistics_) {
    if (context.plan.is_first_order)
        first_order_ = std::make_unique<FirstOrderBounder>(context.lifted);
}

NodeResult Worker::process(Node& node, Work allowance) {
    work_limit_ = work() + allowance;
    observers_.notify(&Observer::on_take, node, *this);
    const double inherited = node.bound;
    if (node.depth == 0) start_work_ += heuristics_.start();
    if (enter(node) == Tightening::kEmpty) {
        brancher_.learn(node, kInfinity);
        return {Closure::kEmpty};
    }

    Bound bound = bound_and_look_for_points(node);
    if (is_from_simplex(node, bound)) brancher_.learn(node, bound.value);
    if (tighten_by_lps(node, bound) == Tightening::kEmpty) return {Closure::kEmpty};
    if (is_cut_off(node)) return {Closure::kBound};
    if (is_cut_short()) return put_off(node);

    if (!is_from_simplex(node, bound)) {
        count_stalls(node, inherited);
    } else if (!bound.is_interrupted && has_run_out_of_digits(node, inherited)) {
        return {Closure::kPrecision};
    }
    const Domain::Mark relaxed = domain_.mark();
    if (tighten_by_costs(node, bound) == Tightening::kEmpty) return {Closure::kEmpty};
    return branch(node, bound, domain_.mark() != relaxed);
}

/// Takes the domain to the node.
Tightening Worker::enter(Node& node) {
    if (cursor_.go_to(node.path) == Tightening::kEmpty) return Tightening::kEmpty;
    const Domain::Mark parent = domain_.mark();
    if (domain_.intersect(node.decisions) == Tightening::kEmpty) return Tightening::kEmpty;
    return propagate_changes(node, parent);
}

Tightening Worker::propagate_changes(Node& node, Domain::Mark since) {
    if (context_.plan.disabled.has("intervals")) return Tightening::kDone;
    return propagate(node, node.depth > 0 ? std::optional(since) : std::nullopt,
                     context_.incumbent.ceiling());
}

Tightening Worker::propagate(Node& node, std::optional<Domain::Mark> since, double ceiling) {
    const Domain::Mark before = domain_.mark();
    const Tightening outcome = propagation_.run({since, ceiling});
    scheduler_.charge_search(propagation_.work() - charged_propagation_);
    charged_propagation_ = propagation_.work();
    observers_.notify(&Observer::on_propagation, node, domain_, before, ceiling);
    return outcome;
}

/// Gives the node all that the domain has by now, for its children.
void Worker::commit(Node& node) {
    node.path = cursor_.extend();
    node.decisions.clear();
}

/// A slow root does both by turns.
Bound Worker::bound_and_look_for_points(Node& node) {
    constexpr Work kWorkPerNode = 5;         // What a node costs apart from its relaxation.
    constexpr double kLeastProgress = 0.01;  // Of the gap, for the root to go on.
    const bool is_root = context_.is_root(node.depth);
    // A slow LP pauses after half a second, and then goes on for twice as long each time. A search
    // that has a point already can wait longer.
    constexpr Work kFirstTurn = 5e5;
    constexpr Work kFirstTurnWithAPoint = 1.5e6;
    const RelaxationPlan& plan = context_.plan.relaxation;
    const bool takes_turns =
        is_root && plan.starts_warm && !plan.races && !context_.plan.is_neighbourhood;
    const Work first_turn = context_.incumbent.exists() ? kFirstTurnWithAPoint : kFirstTurn;
    for (Work turn = takes_turns ? first_turn : kInfinity;; turn *= 2) {
        const double before = node.bound;
        Bound bound = relax(node, is_root ? Effort::kRoot : Effort::kNode, turn);
        scheduler_.charge_search(bound.work + kWorkPerNode);
        node.bound = std::max(node.bound, context_.incumbent.rounded_up(bound.value));
        if (node.bound == -kInfinity) {  // Intervals know that x² − 2x is at least −1.
            node.bound = IntervalSum(context_.model().objective).range(domain_.box()).lower;
            observers_.notify(&Observer::on_interval_bound, node, node.bound);
        }
        if (bound.warm_start) node.warm_start = bound.warm_start;
        const bool has_scouts =
            is_root && bound.point && scouts_.brief(domain_.box(), *bound.point);
        const bool may_go_on = bound.is_unfinished || bound.is_interrupted;
        if (!is_cut_off(node) && !(has_scouts && may_go_on)) {
            heuristics_.search_from(
                domain_.box(), node.bound, bound,
                is_from_simplex(node, bound) && !bound.is_interrupted ? &simplex() : nullptr);
        }
        if (!is_cut_off(node)) run_relaxators(node);
        if (is_root)
            observers_.notify(&Observer::on_root_bound, std::max(node.bound, global_bound()));

        const double gap = std::min(context_.incumbent.cutoff() - node.bound, std::abs(node.bound));
        const bool is_rising = bound.is_unfinished && node.bound - before > kLeastProgress * gap;
        const bool has_paused = bound.is_interrupted && 2 * bound.work > turn;
        if (!is_root || !(is_rising || has_paused) || is_cut_off(node) || is_cut_short())
            return bound;
    }
}

Bound Worker::relax(Node& node, Effort effort, Work work) {
    Bounder& bounder = uses_simplex(node) ? simplex() : *first_order_;
    const double cutoff = context_.incumbent.cutoff();
    CountedCall call(statistics_.of("bounder", uses_simplex(node) ? "simplex" : "firstorder"));
    Bound bound =
        bounder.bound({.box = domain_.box(),
                       .effort = effort,
                       .warm_start = node.warm_start.get(),
                       .known_bound = node.bound,
                       .cutoff = cutoff,
                       .ceiling = context_.incumbent.ceiling(),
                       .deadline = context_.limits.deadline,
                       .may_be_rough = context_.plan.relaxation.races && !node.needs_simplex,
                       .work = std::min(work, context_.limits.work),
                       .proof = node.proof_case(),
                       .is_feasible = context_.incumbent.is_feasible()});
    observers_.notify(&Observer::on_bound, node, bound);
    call.succeeds_if(bound.value >= cutoff);
    return bound;
}

SimplexBounder& Worker::simplex() {
    if (!simplex_) simplex_ = make_bounder_(statistics_);
    return *simplex_;
}

/// Rounds of OBBT, each followed by a new bound, while they are due and pay.
Tightening Worker::tighten_by_lps(Node& node, Bound& bound) {
    while (!is_cut_off(node) && is_from_simplex(node, bound) && obbt_.is_due(node) &&
           !is_cut_short()) {
        const Domain::Mark before = domain_.mark();
        const std::optional<std::vector<Deduction>> ranges =
            obbt_.run(node, domain_.box(), bound, simplex().relaxation(), statistics_);
        if (!ranges || tighten_unless_slight(*ranges) == Tightening::kEmpty ||
            propagate_changes(node, before) == Tightening::kEmpty) {
            obbt_.note_gain(node.depth, kInfinity, domain_.box());
            return Tightening::kEmpty;
        }
        if (domain_.mark() != before) bound = bound_and_look_for_points(node);
        if (!obbt_.note_gain(node.depth, node.bound, domain_.box())) break;
    }
    return Tightening::kDone;
}

Tightening Worker::tighten_by_costs(Node& node, const Bound& bound) {
    const Domain::Mark before = domain_.mark();
    const Tightening outcome = tighten_unless_slight(bound.reductions);
    if (outcome == Tightening::kDone && domain_.mark() == before) return outcome;
    observers_.notify(&Observer::on_reductions, node, bound);
    return outcome == Tightening::kEmpty ? outcome : propagate_changes(node, before);
}

Tightening Worker::tighten_unless_slight(std::span<const Deduction> ranges) {
    constexpr double kSlight = 0.98;  // Of the width. So small a gain is not worth propagating.
    for (const auto& [j, range] : ranges) {
        const Interval before = domain_[j];
        const bool is_slight = !context_.model().variables[j].is_integer && before.is_finite() &&
                               intersection(before, range).width() > kSlight * before.width();
        if (!is_slight && domain_.tighten(j, range, {Reason::kRelaxation}) == Tightening::kEmpty)
            return Tightening::kEmpty;
    }
    return Tightening::kDone;
}

NodeResult Worker::branch(Node& node, const Bound& bound, bool was_tightened) {
    commit(node);
    if (was_tightened && bound.point && !is_integral(context_.model(), *bound.point)) {
        // Propagation may have fixed all that was fractional, and then only a new point can guide.
        Point clamped = *bound.point;
        for (const VariableId j : clamped.ids()) clamped[j] = domain_[j].clamp(clamped[j]);
        if (is_integral(context_.model(), clamped)) return put_off(node);
    }
    const auto trial = [&](Node& child) { return try_out(child, node); };
    std::vector<Node> children = brancher_.branch(node, domain_.box(), bound, trial);
    if (!children.empty()) return {Closure::kSplit, std::move(children)};

    // An engine's own clock may run out just before the deadline.
    const bool has_timed_out =
        bound.is_interrupted && context_.limits.deadline.seconds_left() < kInfinity;
    if (!bound.is_rough && !has_timed_out && !was_tightened) return settle_unsplittable(node);
    node.needs_simplex = true;  // There is nothing to split, but another look may close the node.
    return put_off(node);
}

Bound Worker::try_out(Node& child, const Node& parent) {
    Bound bound{.value = kInfinity};
    if (enter(child) == Tightening::kDone) {
        commit(child);
        bound = relax(child, Effort::kStrongBranching);
    }
    static_cast<void>(cursor_.go_to(parent.path));
    return bound;
}

/// Leaves the node's box to a single child.
NodeResult Worker::put_off(Node& node) {
    commit(node);
    return {Closure::kSplit, {node.child()}};
}

/// On a box too small to split, intervals are nearly exact where the engine may have failed.
NodeResult Worker::settle_unsplittable(Node& node) {
    Point point;
    for (const Interval range : domain_.box()) {
        point.push_back(range.is_finite() ? range.clamp(range.centre()) : range.clamp(0));
    }
    context_.incumbent.offer(point, "leaf");
    double bound = kInfinity;
    if (std::ranges::all_of(domain_.box().items(), &Interval::is_point)) {
        observers_.notify(&Observer::on_single_point, node, point);
        bound = bound_at(context_.presolved.exact, point);
    } else if (propagate(node, std::nullopt, kInfinity) == Tightening::kDone) {
        bound = context_.model().objective.range(domain_.box()).lower;
        observers_.notify(&Observer::on_interval_bound, node, bound);
    }
    node.bound = std::max(node.bound, bound);
    return {is_cut_off(node) ? Closure::kBound : Closure::kPrecision};
}

/// Such a node leaves the tree with its bound, which then keeps the gap from closing further.
bool Worker::has_run_out_of_digits(const Node& node, double inherited) const {
    constexpr double kLeastProgress = 0.01;  // Of the gap that was left.
    const Incumbent& incumbent = context_.incumbent;
    return std::isfinite(inherited) &&
           incumbent.gap().is_within_noise(incumbent.value(), node.bound) &&
           node.bound - inherited <= kLeastProgress * (incumbent.value() - inherited);
}

/// With a wide gap, splitting on is the cure for a first-order bound that stands still. Only a
/// narrow one shows that float has run out of digits, and then the subtree goes to the simplex.
void Worker::count_stalls(Node& node, double inherited) const {
    constexpr double kDigitsOfFloat = 1e-4;  // What the splitting reaches in its iterations.
    constexpr int kSplitsPerVariable = 20;   // Each range has shrunk to a millionth by then.
    constexpr int kMostStalls = 30;          // An LP costs far more, so this waits long.
    const double gap = context_.incumbent.cutoff() - node.bound;
    const bool has_stalled =
        node.bound <= inherited && (gap < kDigitsOfFloat * (1 + std::abs(node.bound)) ||
                                    node.depth > kSplitsPerVariable * domain_.box().size());
    node.stalls = has_stalled ? node.stalls + 1 : 0;
    node.needs_simplex = node.stalls >= kMostStalls;
}

void Worker::bound_above_the_tree(Node& hull) {
    constexpr int kBoundings = 3;  // Each adds a few rounds of the rows that a warm start lacks.
    if (cursor_.go_to(hull.path) == Tightening::kEmpty) return;
    for (int k = 0; k < (first_order_ ? 1 : kBoundings); ++k) {
        const Bound bound = relax(hull, Effort::kNode);
        scheduler_.charge_search(bound.work);
        if (bound.warm_start) hull.warm_start = bound.warm_start;
        hull.bound = std::max(hull.bound, bound.value);
    }
    run_relaxators(hull);
}

void Worker::race_on(double lowest_bound, Work work) {
    scheduler_.charge_search(work);
    relaxators_.run(lowest_bound, context_.limits.work - this->work());
}

void Worker::run_relaxators(Node& node) {
    if (node.depth == 0) relaxators_.note_root(domain_.box(), node.bound);
    relaxators_.run(node.bound, work_limit_ - work());
    if (global_bound() >= context_.incumbent.cutoff())
        node.bound = std::max(node.bound, global_bound());
}

void Worker::note_in(TreeState& state) const {
    state.gains = brancher_.pseudo_costs().stored();
    scheduler_.note_in(state.ledger);
}

}  // namespace rltasl
