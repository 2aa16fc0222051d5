#include "search/worker.hpp"

#include <algorithm>
#include <utility>

#include "bounding/first_order/first_order_bounder.hpp"
#include "bounding/simplex/simplex_bounder.hpp"
#include "search/fixed_tree.hpp"

namespace rltasl {
namespace {

/// After this many first-order nodes in a row without progress, a subtree goes to the simplex
/// bounder.
constexpr int kMostStalls = 30;

/// First-order nodes are too quick to wait for intervals on rows with more products than this.
constexpr int kMostProductsInARow = 30;

}  // namespace

Worker::Worker(const Context& context, int thread)
    : context_(context),
      propagator_(context.model(),
                  context.is_first_order() ? kMostProductsInARow : std::numeric_limits<int>::max()),
      obbt_(context),
      primal_(context, propagator_, thread),
      brancher_(context) {
    if (context.is_first_order()) {
        first_order_ = std::make_unique<FirstOrderBounder>(context.lifted);
    }
    if (context.options.presolve && context.options.fbbt) stationarity_.emplace(context.model());
}

Expansion Worker::process(Node node) {
    if (node.depth == 0) primal_.start();
    if (propagate(node) == Tightening::kEmpty) return {};

    const double inherited = node.bound;
    Bound bound = evaluate(node);
    if (uses_simplex(node)) brancher_.learn(node, bound.value);
    if (is_out_of_work() && !is_closed(node)) return {node.bound, {std::move(node)}};
    while (!is_closed(node) && tighten_and_bound_again(node, bound)) {
    }
    if (is_closed(node)) return {node.bound};
    if (uses_simplex(node) && has_run_out_of_digits(node, inherited)) return {node.bound};

    if (!uses_simplex(node)) node.stalls = has_stalled(node, inherited) ? node.stalls + 1 : 0;
    return branch(std::move(node), bound);
}

Work Worker::work() const {
    return search_work_ + obbt_.work() + primal_.work() + brancher_.work();
}

bool Worker::is_closed(const Node& node) const { return node.bound >= context_.incumbent.cutoff(); }

bool Worker::is_out_of_work() const { return work() >= context_.limits.work; }

bool Worker::uses_simplex(const Node& node) const {
    return !first_order_ || node.stalls >= kMostStalls;
}

/// With a wide gap, splitting on is the cure for a bound that stands still. Only a narrow one
/// shows that float has run out of digits.
bool Worker::has_stalled(const Node& node, double inherited) const {
    const double gap = context_.incumbent.cutoff() - node.bound;
    return node.bound <= inherited &&
           (gap < 1e-4 * (1 + std::abs(node.bound)) || node.depth > 20 * node.box.size());
}

/// Such a node leaves the tree with its bound, which then keeps the gap from closing further.
bool Worker::has_run_out_of_digits(const Node& node, double inherited) const {
    const Incumbent& incumbent = context_.incumbent;
    constexpr double kLeastProgress = 0.01;  // Of the gap that was left.
    return incumbent.gap().is_within_noise(incumbent.value(), node.bound) &&
           node.bound - inherited <= kLeastProgress * (incumbent.value() - inherited) &&
           std::isfinite(inherited);
}

Bounder& Worker::simplex() {
    if (simplex_) return *simplex_;
    if (context_.options.fixed_tree) {
        simplex_ = make_fixed_tree_bounder(context_, statistics_.fixed_tree);
    } else {
        simplex_ = std::make_unique<SimplexBounder>(context_.lifted, context_.options,
                                                    context_.make_engine());
    }
    return *simplex_;
}

Tightening Worker::propagate(Node& node) {
    const std::vector<VariableId> changed = std::exchange(node.changed, {});
    if (!context_.options.fbbt) return Tightening::kDone;
    if (stationarity_ && stationarity_->tighten(node.box) == Tightening::kEmpty) {
        return Tightening::kEmpty;
    }
    const double ceiling = context_.incumbent.ceiling();
    return node.depth == 0 ? propagator_.tighten(node.box, ceiling)
                           : propagator_.tighten(node.box, ceiling, changed);
}

Bound Worker::relax(const Node& node, Effort effort) {
    Bounder& bounder = uses_simplex(node) ? simplex() : *first_order_;
    const bool is_milp = context_.options.integers == IntegerHandling::kMilp;
    const std::optional<Point> best =
        is_milp && context_.options.warm_start ? context_.incumbent.reduced_point() : std::nullopt;
    const Stopwatch watch;
    Bound bound = bounder.bound({.box = node.box,
                                 .effort = effort,
                                 .warm_start = node.warm_start.get(),
                                 .known_bound = node.bound,
                                 .cutoff = context_.incumbent.cutoff(),
                                 .ceiling = context_.incumbent.ceiling(),
                                 .incumbent = best ? &*best : nullptr,
                                 .deadline = context_.limits.deadline});
    ++statistics_.relaxations;
    statistics_.relaxation_seconds += watch.seconds();
    return bound;
}

/// Bounds the node, and looks for points from there. A slow root does both by turns.
Bound Worker::evaluate(Node& node) {
    const bool is_root = context_.is_root(node.depth);
    const bool can_dive = uses_simplex(node) && context_.options.integers == IntegerHandling::kTree;
    while (true) {
        const double before = node.bound;
        Bound bound = relax(node, is_root ? Effort::kRoot : Effort::kNode);
        search_work_ += bound.work + 5;
        node.bound = std::max(node.bound, context_.incumbent.rounded_up(bound.value));
        if (node.bound == -kInfinity) {  // Intervals know that x² − 2x is at least −1.
            node.bound = IntervalSum(context_.model().objective).range(node.box).lower;
        }
        if (bound.warm_start) node.warm_start = bound.warm_start;
        if (!is_closed(node)) {
            primal_.search_from(node, bound, can_dive ? &simplex() : nullptr,
                                work() - primal_.work());
        }

        const double gap = std::min(context_.incumbent.cutoff() - node.bound, std::abs(node.bound));
        if (!is_root || !bound.is_unfinished || is_closed(node) || is_out_of_work() ||
            node.bound - before <= 0.01 * gap) {
            return bound;
        }
    }
}

/// One round of OBBT, if it is due. Returns whether that paid so well that another is worth it.
bool Worker::tighten_and_bound_again(Node& node, Bound& bound) {
    if (!uses_simplex(node) || !obbt_.is_due(node, search_work_)) return false;
    const Node before = node;
    if (obbt_.tighten(node, bound) == Tightening::kEmpty || propagate(node) == Tightening::kEmpty) {
        node.bound = kInfinity;
    } else if (node.box != before.box) {
        bound = evaluate(node);
    }
    return obbt_.has_paid(before, node);
}

Expansion Worker::branch(Node node, const Bound& bound) {
    if (bound.reduced_box &&
        narrow(context_.model(), node, *bound.reduced_box) == Tightening::kEmpty) {
        return {};
    }
    const auto probe = [&](Node& child) {
        return propagate(child) == Tightening::kEmpty ? Bound{.value = kInfinity}
                                                      : relax(child, Effort::kProbe);
    };
    std::vector<Node> children = brancher_.branch(node, bound, probe, search_work_);
    if (children.empty() && (bound.is_rough || !node.changed.empty())) {
        // There is nothing to split, but another look may still close the node.
        children.push_back(node.child());
        children.back().stalls = kMostStalls;
    }
    if (children.empty()) node.bound = std::max(node.bound, settle_unsplittable(node.box));
    return {node.bound, std::move(children)};
}

/// On a box too small to split, intervals are nearly exact where the engine may have failed.
double Worker::settle_unsplittable(Box box) {
    Point point;
    for (const Interval range : box) {
        point.push_back(range.is_finite() ? range.clamp(range.centre()) : range.clamp(0));
    }
    context_.incumbent.offer(point, "leaf");
    if (std::ranges::all_of(box.items(), &Interval::is_point)) {
        return bound_at(context_.incumbent.presolved().exact, point);
    }
    if (propagator_.tighten(box, kInfinity) == Tightening::kEmpty) return kInfinity;
    return context_.model().objective.range(box).lower;
}

}  // namespace rltasl
