#include "tree/worker.hpp"

#include <algorithm>
#include <utility>

#include "bounding/first_order/first_order_bounder.hpp"
#include "context/resumption.hpp"
#include "exact/polynomial_judge.hpp"
#include "proof/inferences.hpp"

namespace rltasl {

BounderFactory plain_bounders(const Context& context) {
    return [&context](Statistics& statistics) {
        return std::make_unique<SimplexBounder>(context.lifted, context.plan.relaxation,
                                                context.make_engine(), statistics,
                                                context.limits.deadline, &context.presolved.exact);
    };
}

Worker::Worker(const Context& context, const BounderFactory& make_bounder, Scouts& scouts,
               int thread)
    : context_(context),
      make_bounder_(make_bounder),
      scouts_(scouts),
      propagation_(context.model(), context.plan, statistics_, context.limits.deadline),
      obbt_(context),
      moments_(context),
      blocks_(context),
      rival_(context),
      heuristics_(context, propagation_.fbbt(), thread, statistics_),
      brancher_(context),
      search_work_(context.ledger().search_work),
      inherited_work_(work_since_root()) {
    if (context.plan.is_first_order)
        first_order_ = std::make_unique<FirstOrderBounder>(context.lifted);
}

Fate Worker::process(Node& node) {
    Fate fate = work_on(node);
    if (!node.proof || fate.children.empty()) return fate;
    // Other threads may take the children, whose steps must then be in the file.
    const bool is_in_order = fate.children.front().proof->precedes(*fate.children.back().proof);
    (is_in_order ? fate.children.front() : fate.children.back()).proof->write();
    for (Node& child : fate.children) child.proof->write();
    return fate;
}

Fate Worker::work_on(Node& node) {
    const double inherited = node.bound;
    if (node.depth == 0) heuristics_.start();
    if (node.is_restored) adopt(node);
    if (propagate(node) == Tightening::kEmpty) {
        brancher_.learn(node, kInfinity);
        return {Reason::kEmpty};
    }

    Bound bound = bound_and_look_for_points(node);
    if (uses_simplex(node) && !bound.is_rough) brancher_.learn(node, bound.value);
    const bool has_no_work_left = is_out_of_work();
    if (!has_no_work_left) tighten_by_lps(node, bound);
    if (is_cut_off(node)) return {Reason::kBound};
    // A bound that a limit has cut short says nothing of what splitting can do, so the box stays
    // open.
    if (has_no_work_left || context_.limits.deadline.reached())
        return {Reason::kSplit, {node.child()}};
    if (!bound.is_rough && !bound.is_interrupted && has_run_out_of_digits(node, inherited))
        return {Reason::kPrecision};

    if (!uses_simplex(node) || bound.is_rough) count_stalls(node, inherited);
    return branch(node, bound);
}

/// Restored nodes that lack a warm start inherit from a box that holds them all, and that starts
/// from the root's cuts.
void Worker::adopt(Node& node) {
    constexpr int kBoundings = 3;  // Each adds a few rounds of the rows that were not stored.
    const Lifting& lifting = context_.lifted.lifting;
    const std::shared_ptr<const StoredStart> own_start =
        node.warm_start && !first_order_ ? node.warm_start->stored(lifting) : nullptr;
    if (!ancestor_) {
        ancestor_ = Node{.box = hull_of(*context_.resumed)};
        if (!first_order_)
            ancestor_->warm_start =
                LinearRelaxation::warm_start_with(context_.resumed->cuts, lifting);
    }
    if (!own_start && !std::exchange(is_ancestor_bounded_, true)) {
        for (int k = 0; k < (first_order_ ? 1 : kBoundings); ++k) {
            const Bound bound = relax(*ancestor_, Effort::kNode);
            search_work_ += bound.work;
            if (bound.warm_start) ancestor_->warm_start = bound.warm_start;
            ancestor_->bound = std::max(ancestor_->bound, bound.value);
        }
        raise_floor(*ancestor_);
    }
    node.is_restored = false;
    node.warm_start =
        own_start ? simplex().restored(*own_start, ancestor_->warm_start) : ancestor_->warm_start;
    for (const auto& [j, range] : differences_between(node.box, ancestor_->box))
        node.changed.push_back(j);
}

/// In a resumed tree it may have been found on a box that lacks the nodes that were closed before.
double Worker::floor() const {
    return context_.resumed == nullptr ? floor_ : std::min(floor_, context_.resumed->closed_bound);
}

void Worker::note_in(TreeState& lore) const {
    lore.gains = brancher_.pseudo_costs().stored();
    lore.ledger.search_work = search_work_;
    heuristics_.note_in(lore.ledger);
    obbt_.note_in(lore.ledger);
    brancher_.note_in(lore.ledger);
}

Work Worker::work_since_root() const {
    return search_work_ + obbt_.work() + heuristics_.work() + brancher_.work();
}

Tightening Worker::propagate(Node& node) {
    const std::vector<VariableId> changed = std::exchange(node.changed, {});
    const double ceiling = context_.incumbent.ceiling();
    Box before = node.proof ? node.box : Box();
    const Tightening outcome = propagation_.tighten(
        {.box = node.box, .is_new = node.depth == 0, .changed = changed}, ceiling);
    if (context_.plan.propagates) prove_propagation(node, std::move(before), ceiling);
    return outcome;
}

/// With a proof, FBBT is the only propagator.
void Worker::prove_propagation(Node& node, Box before, double ceiling) {
    if (!node.proof) return;
    const std::vector<Inference>& inferences = propagation_.fbbt().inferences();
    if (std::ranges::count(inferences, Inference::kObjective, &Inference::source) > 0) {
        node.proof->assume_ceiling(ceiling);
    }
    add_inferences(*node.proof, context_.model(), node.proof->facts().rows, inferences, before);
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
        search_work_ += bound.work + kWorkPerNode;
        node.bound = std::max(node.bound, context_.incumbent.rounded_up(bound.value));
        if (node.bound == -kInfinity) {  // Intervals know that x² − 2x is at least −1.
            node.bound = IntervalSum(context_.model().objective).range(node.box).lower;
            if (node.proof) node.proof->hold_range(node.bound);
        }
        if (bound.warm_start) node.warm_start = bound.warm_start;
        const bool has_scouts = is_root && bound.point && scouts_.brief(node.box, *bound.point);
        const bool may_go_on = bound.is_unfinished || bound.is_interrupted;
        if (!is_cut_off(node) && !(has_scouts && may_go_on)) {
            heuristics_.search_from(node.box, node.bound, bound,
                                    uses_simplex(node) && !bound.is_rough && !bound.is_interrupted
                                        ? &simplex()
                                        : nullptr,
                                    work_since_root() - heuristics_.work());
        }
        if (!is_cut_off(node)) raise_floor(node);

        const double gap = std::min(context_.incumbent.cutoff() - node.bound, std::abs(node.bound));
        const bool is_rising = bound.is_unfinished && node.bound - before > kLeastProgress * gap;
        const bool has_paused =
            bound.is_interrupted && 2 * bound.work > turn && !context_.limits.deadline.reached();
        if (!is_root || !(is_rising || has_paused) || is_cut_off(node) || is_out_of_work())
            return bound;
    }
}

void Worker::race_on(double lowest_bound, Work work) {
    search_work_ += work;
    Node stand_in{.depth = 1, .box = context_.model().box(), .bound = lowest_bound};
    raise_floor(stand_in);
}

void Worker::raise_floor(Node& node) {
    if (context_.limits.deadline.reached()) return;
    if (node.depth == 0) moments_.note_root(node);
    if (const std::optional<Bound> bound = moments_.bound(node, work(), statistics_)) {
        floor_ = std::max(floor_, context_.incumbent.rounded_up(bound->value));
        heuristics_.search_from(moments_.box(), -kInfinity, *bound, nullptr,
                                work_since_root() - heuristics_.work() + moments_.work());
    }
    for (const double bound :
         {blocks_.bound(node, work(), statistics_), rival_.bound(node, work(), statistics_)}) {
        floor_ = std::max(floor_, context_.incumbent.rounded_up(bound));
    }
    if (floor_ >= context_.incumbent.cutoff()) node.bound = std::max(node.bound, floor_);
}

Bound Worker::relax(Node& node, Effort effort, Work work) {
    Bounder& bounder = uses_simplex(node) ? simplex() : *first_order_;
    const RelaxationPlan& plan = context_.plan.relaxation;
    const double cutoff = context_.incumbent.cutoff();
    CountedCall call(statistics_.of("bounder", uses_simplex(node) ? "simplex" : "firstorder"));
    Bound bound =
        bounder.bound({.box = node.box,
                       .effort = effort,
                       .warm_start = node.warm_start.get(),
                       .known_bound = node.bound,
                       .cutoff = cutoff,
                       .ceiling = context_.incumbent.ceiling(),
                       .deadline = context_.limits.deadline,
                       .may_be_rough = plan.races && !node.needs_simplex,
                       .work = context_.plan.is_neighbourhood ? context_.limits.work : work,
                       .proof = node.proof ? &*node.proof : nullptr,
                       .is_feasible = context_.incumbent.is_feasible()});
    if (node.proof) node.proof->hold(bound.argument);
    call.succeeds_if(bound.value >= cutoff);
    return bound;
}

SimplexBounder& Worker::simplex() {
    if (!simplex_) simplex_ = make_bounder_(statistics_);
    return *simplex_;
}

/// Rounds of OBBT, each followed by a new bound, while they are due and pay.
void Worker::tighten_by_lps(Node& node, Bound& bound) {
    while (!is_cut_off(node) && uses_simplex(node) && !bound.is_rough &&
           obbt_.is_due(node, search_work_)) {
        const Node before = node;
        if (obbt_.tighten(node, bound, simplex().relaxation(), statistics_) == Tightening::kEmpty ||
            propagate(node) == Tightening::kEmpty) {
            node.bound = kInfinity;
            if (node.proof) node.proof->note_empty();
        } else if (node.box != before.box) {
            bound = bound_and_look_for_points(node);
        }
        if (!obbt_.has_paid(before, node)) return;
    }
}

/// Such a node leaves the tree with its bound, which then keeps the gap from closing further.
bool Worker::has_run_out_of_digits(const Node& node, double inherited) const {
    constexpr double kLeastProgress = 0.01;  // Of the gap that was left.
    const Incumbent& incumbent = context_.incumbent;
    return uses_simplex(node) && std::isfinite(inherited) &&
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
                                    node.depth > kSplitsPerVariable * node.box.size());
    node.stalls = has_stalled ? node.stalls + 1 : 0;
    node.needs_simplex = node.stalls >= kMostStalls;
}

Fate Worker::branch(Node& node, const Bound& bound) {
    if (bound.reduced_box) {
        const std::size_t changes = node.changed.size();
        const bool is_empty =
            narrow(context_.model(), node, *bound.reduced_box) == Tightening::kEmpty;
        if (node.proof && (is_empty || node.changed.size() > changes))
            node.proof->reduce(*bound.argument);
        if (is_empty) return {Reason::kEmpty};
    }
    if (node.proof) node.proof->write();  // Or each trial of a child would copy its steps.
    const auto probe = [&](Node& child) {
        return propagate(child) == Tightening::kEmpty ? Bound{.value = kInfinity}
                                                      : relax(child, Effort::kProbe);
    };
    std::vector<Node> children = brancher_.branch(node, bound, probe, search_work_);
    // An engine's own clock may run out just before the deadline.
    const bool is_cut_short =
        bound.is_interrupted && context_.limits.deadline.seconds_left() < kInfinity;
    if (children.empty() && (bound.is_rough || is_cut_short || !node.changed.empty())) {
        // There is nothing to split, but another look may still close the node.
        children.push_back(node.child());
        children.back().needs_simplex = true;
    }
    if (!children.empty()) return {Reason::kSplit, std::move(children)};
    node.bound = std::max(node.bound, settle_unsplittable(node));
    return {is_cut_off(node) ? Reason::kBound : Reason::kPrecision};
}

/// On a box too small to split, intervals are nearly exact where the engine may have failed.
double Worker::settle_unsplittable(Node& node) {
    Box box = node.box;
    Point point;
    for (const Interval range : box) {
        point.push_back(range.is_finite() ? range.clamp(range.centre()) : range.clamp(0));
    }
    context_.incumbent.offer(point, "leaf");
    if (std::ranges::all_of(box.items(), &Interval::is_point)) {
        if (node.proof) add_evaluation(*node.proof, point);
        return bound_at(context_.presolved.exact, point);
    }
    const Tightening outcome = propagation_.fbbt().tighten(box, kInfinity);
    prove_propagation(node, node.box, kInfinity);
    if (outcome == Tightening::kEmpty) return kInfinity;
    const double bound = context_.model().objective.range(box).lower;
    if (node.proof) node.proof->hold_range(bound);
    return bound;
}

}  // namespace rltasl
