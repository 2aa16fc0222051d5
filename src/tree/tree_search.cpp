#include "tree/tree_search.hpp"

#include <algorithm>
#include <thread>
#include <utility>

#include "context/resumption.hpp"
#include "heuristics/rays.hpp"
#include "tree/delegation.hpp"

namespace rltasl {

TreeSearch::TreeSearch(const Context& context, Frontier& frontier, BounderFactory make_bounder,
                       std::vector<Observer*> observers)
    : context_(context),
      make_bounder_(std::move(make_bounder)),
      observers_(std::move(observers)),
      scouts_(context),
      workers_(context.plan.threads),
      frontier_(frontier) {
    if (context.persistence.is_idle()) return;
    lore_ = {.axes = axes_of(context), .box = context.model().box()};
    if (context.resumed == nullptr) return;
    lore_.gains = context.resumed->gains;
    lore_.ledger = context.resumed->ledger;
    if (!context.persistence.is_task()) lore_.cuts = context.resumed->cuts;
    const Box box = hull_of(*context.resumed);
    for (const VariableId j : context.lifted.nonlinear_variables) {
        if (!box[j].is_finite()) summary_.unbounded_variables.push_back(j);
    }
}

TreeSearch::Summary TreeSearch::run() {
    context_.incumbent.on_improvement = [this](std::string_view source) {
        const std::scoped_lock lock(mutex_);
        report(source);
    };
    {
        std::vector<std::jthread> helpers;
        try {
            for (int thread = 1; thread < context_.plan.threads; ++thread) {
                helpers.emplace_back([this, thread] { work_safely(thread); });
            }
        } catch (const std::system_error&) {
            // The search needs only this thread.
        }
        work_safely(0);
    }
    if (is_delegated_ && !stop_) delegate();
    context_.incumbent.on_improvement = {};
    if (failure_) std::rethrow_exception(failure_);
    std::erase(workers_, nullptr);
    for (const std::unique_ptr<Worker>& worker : workers_) {
        summary_.statistics.add(worker->statistics().tallies());
    }
    workers_.clear();
    if (frontier_.lowest_open_bound() >= context_.incumbent.cutoff()) frontier_.close_the_rest();
    summary_.status = final_status();
    summary_.bound = context_.incumbent.rounded_up(frontier_.lowest_bound());
    summary_.statistics.add(frontier_.tallies());
    return std::move(summary_);
}

void TreeSearch::scout(int thread) {
    const Statistics statistics = scouts_.search(thread);
    const std::scoped_lock lock(mutex_);
    summary_.statistics.add(statistics.tallies());
}

void TreeSearch::work(int thread) {
    if (thread > 0 && context_.resumed == nullptr) scout(thread);
    // Made when it is first needed, as small models end at the root.
    std::unique_ptr<Worker>& worker = workers_[thread];
    while (Node* node = next_node(thread)) {
        if (!worker) worker = std::make_unique<Worker>(context_, make_bounder_, scouts_, thread);
        const Work before = worker->work();
        Fate fate = worker->process(*node);
        settle(thread, std::move(fate), *worker, worker->work() - before);
    }
    if (!worker) return;
    const std::scoped_lock lock(mutex_);
    if (!context_.persistence.is_idle()) worker->note_in(lore_);
}

void TreeSearch::work_safely(int thread) {
    try {
        work(thread);
    } catch (const std::bad_alloc&) {
        const std::scoped_lock lock(mutex_);
        stop_ = Status::kMemoryLimit;
        if (const auto& root = context_.presolved.proof) root->proof().abandon("memory ran out");
    } catch (...) {
        const std::scoped_lock lock(mutex_);
        failure_ = std::current_exception();
        stop_ = Status::kNumericalFailure;
    }
    try {
        const std::scoped_lock lock(mutex_);
        frontier_.put_back(thread);
    } catch (const std::bad_alloc&) {
        // The node stays in hand, where its bound still counts.
    }
    scouts_.dismiss();
    changed_.notify_all();
}

/// The child that the thread is plunging into, or else the open node with the lowest bound.
Node* TreeSearch::next_node(int thread) {
    std::unique_lock lock(mutex_);
    const auto has_open_node = [&] {
        return frontier_.lowest_open_bound() < context_.incumbent.cutoff();
    };
    const bool is_plunging = frontier_.in_hand(thread) != nullptr;
    if (!is_plunging) {
        changed_.wait(lock, [&] {
            return stop_ || is_delegated_ || has_open_node() || frontier_.are_hands_empty();
        });
        if (!has_open_node()) {
            if (!stop_ && reason_to_stop() == Status::kUnbounded) stop_ = Status::kUnbounded;
            return nullptr;
        }
    }
    if (!stop_) stop_ = reason_to_stop();
    is_delegated_ = is_delegated_ || is_ripe_for_cluster();
    if (stop_ || is_delegated_) return nullptr;
    if (!is_plunging && is_worth_backtracking()) {
        frontier_.take_newest(thread);
    } else if (!is_plunging) {
        frontier_.take(thread);
        plunge_began_ = summary_.nodes;
    }
    ++summary_.nodes;
    return frontier_.in_hand(thread);
}

/// Closes the node in hand and files its children, one of which the thread may go on with.
void TreeSearch::settle(int thread, Fate fate, const Worker& worker, Work work) {
    const std::scoped_lock lock(mutex_);
    frontier_.raise_floor(worker.floor());
    const Node& node = *frontier_.in_hand(thread);
    const bool was_root = node.depth == 0;
    summary_.work += work;
    if (was_root) note_root(node, fate);
    if (fate.reason == Reason::kPrecision && node.bound == -kInfinity && hopeless_since_ == 0) {
        hopeless_since_ = summary_.nodes;
    }
    const Incumbent& incumbent = context_.incumbent;
    if (fate.reason == Reason::kPrecision && incumbent.exists() &&
        !incumbent.gap().is_within_noise(incumbent.value(), node.bound)) {
        ++unsettled_leaves_;
    }
    std::optional<Node> next;
    for (Node& newborn : fate.children) {
        Node child = frontier_.admit(std::move(newborn));
        if (child.bound >= context_.incumbent.cutoff()) {
            frontier_.close(child, Reason::kBound);
        } else if (!next && is_worth_a_plunge(child)) {
            next = std::move(child);
        } else {
            frontier_.push(std::move(child));
        }
    }
    frontier_.close(node, fate.reason);
    frontier_.hold(thread, std::move(next));
    for (Observer* observer : observers_) observer->on_settled(frontier_);
    if (was_root) report({});
    if (context_.persistence.is_due()) worker.note_in(lore_);
    keep_informed();
    changed_.notify_all();
}

void TreeSearch::keep_informed() {
    constexpr double kSecondsPerReport = 3;  // A log that a person can follow.
    if (since_report_.seconds() > kSecondsPerReport) report({});
    if (!context_.persistence.is_due()) return;
    const CountedCall call(summary_.statistics.of("checkpoint", "saving"));
    TreeState tree = tree_state();
    SearchState state = state_of(context_, summary_.nodes, frontier_.lowest_bound());
    state.tree = std::move(tree);
    context_.persistence.save(std::move(state));
}

TreeState TreeSearch::tree_state() const {
    TreeState tree = lore_;
    frontier_.store(tree, context_.persistence.is_task() ? &context_.lifted.lifting : nullptr);
    // Tightening has also dropped what is above the ceiling.
    const Incumbent& incumbent = context_.incumbent;
    tree.closed_bound = incumbent.rounded_up(std::min(tree.closed_bound, incumbent.ceiling()));
    return tree;
}

/// The root and its first splits stay here, where their warm starts are, as does a tree that ends
/// before any worker is there.
bool TreeSearch::is_ripe_for_cluster() const {
    constexpr int kNodesPerSlot = 4;
    constexpr int kEnoughSlots = 4;  // From then on, tasks make nodes sooner than this process.
    Cluster* const cluster = context_.persistence.cluster;
    if (cluster == nullptr || frontier_.open_count() < kNodesPerSlot) return false;
    const int slots = std::min(cluster->slots(), kEnoughSlots);
    return slots > 0 && frontier_.open_count() >= std::int64_t{kNodesPerSlot} * slots;
}

void TreeSearch::delegate() {
    Delegation delegation(context_, frontier_, lore_);
    Work work = 0;
    while (delegation.goes_on()) {
        stop_ = reason_to_stop();
        if (stop_ || frontier_.lowest_bound() >= context_.incumbent.cutoff()) break;
        delegation.hand_out();
        race_on(std::exchange(work, 0));
        const Work before = lore_.ledger.search_work;
        summary_.nodes += delegation.take_in();
        // At the pace of one process, or this one would keep a large cluster waiting.
        work = (lore_.ledger.search_work - before) /
               std::max(1, context_.persistence.cluster->slots());
        if (frontier_.closed_bound() == -kInfinity && hopeless_since_ == 0)
            hopeless_since_ = summary_.nodes;
        keep_informed();
    }
    summary_.task_failure = delegation.failure();
    if (!stop_ && !summary_.task_failure.empty()) stop_ = Status::kTaskFailure;
}

/// Tasks see too little of the box for the bounds that race the tree.
void TreeSearch::race_on(Work work) {
    for (const std::unique_ptr<Worker>& worker : workers_) {
        if (!worker || work <= 0) continue;
        worker->race_on(frontier_.lowest_bound(), work);
        frontier_.raise_floor(worker->floor());
    }
}

void TreeSearch::note_root(const Node& root, const Fate& fate) {
    scouts_.dismiss();
    const double bound = fate.reason == Reason::kEmpty ? kInfinity : root.bound;
    summary_.root_bound = std::min(bound, context_.incumbent.value());
    if (root.warm_start && !context_.persistence.is_idle())
        lore_.cuts = root.warm_start->cuts(context_.lifted.lifting);
    summary_.unbounded_variables.clear();
    for (const VariableId j : context_.lifted.nonlinear_variables) {
        const auto is_finite = [&](const Node& child) { return child.box[j].is_finite(); };
        if (fate.children.empty() ? !context_.model().variables[j].bounds.is_finite()
                                  : !std::ranges::all_of(fate.children, is_finite)) {
            summary_.unbounded_variables.push_back(j);
        }
    }
}

std::optional<Status> TreeSearch::reason_to_stop() {
    const Incumbent& incumbent = context_.incumbent;
    if (frontier_.lowest_bound() == -kInfinity && incumbent.value() < ray_tested_at_) {
        ray_tested_at_ = incumbent.value();
        const std::optional<Point> point = incumbent.reduced_point();
        if (point && starts_a_ray(incumbent.original(), context_.presolved, *point)) {
            return Status::kUnbounded;
        }
    }
    // No bound can be proved any more, so the search goes on only for a while, to find points.
    constexpr std::int64_t kNodesOfGrace = 1000;
    if (hopeless_since_ > 0 && summary_.nodes > 2 * hopeless_since_ + kNodesOfGrace) {
        return failure_status();
    }
    // Nor can the bound rise any more where leaves keep a gap, as at a jump, and they may be
    // legion.
    constexpr std::int64_t kNodesPerLeaf = 10;  // A tree of nothing else has two.
    if (unsettled_leaves_ > kNodesOfGrace && kNodesPerLeaf * unsettled_leaves_ > summary_.nodes &&
        frontier_.lowest_bound() >= frontier_.closed_bound()) {
        return failure_status();
    }
    for (Observer* observer : observers_) {
        if (const std::optional<Status> status = observer->reason_to_stop()) return status;
    }
    if (context_.persistence.is_task() && summary_.nodes > 0 &&
        since_start_.seconds() > context_.persistence.resumed->task_seconds) {
        return Status::kTimeLimit;
    }
    return context_.limits.reached(summary_.nodes, summary_.work);
}

/// Going deep finds points early and keeps the queue short, but must not stray far from the bound.
bool TreeSearch::is_worth_a_plunge(const Node& node) const {
    constexpr double kLargestShareOfGap = 0.25;  // SCIP's default for the same rule.
    constexpr int kLongestPlunge = 50;           // So that no thread is lost in one corner.
    constexpr int kLongestPlungeForAPoint = 200;
    const double lowest = frontier_.lowest_bound();
    const double cutoff = context_.incumbent.cutoff();
    if (!context_.plan.plunges || std::isinf(lowest) || lowest >= cutoff) return false;
    if (cutoff == kInfinity) {
        return context_.model().has_integers() && node.depth % kLongestPlungeForAPoint != 0;
    }
    return node.bound <= lowest + kLargestShareOfGap * (cutoff - lowest) &&
           node.depth % kLongestPlunge != 0;
}

/// A plunge that has met a dead end is often one step from a point.
bool TreeSearch::is_worth_backtracking() const {
    constexpr int kLongestPlunge = 300;  // In nodes. With an incumbent, backtracking did not pay.
    return context_.model().has_integers() && context_.incumbent.cutoff() == kInfinity &&
           summary_.nodes - plunge_began_ < kLongestPlunge &&
           is_worth_a_plunge(*frontier_.newest());
}

Status TreeSearch::final_status() const {
    if (stop_ == Status::kUnbounded) return Status::kUnbounded;
    const Incumbent& incumbent = context_.incumbent;
    const double bound = frontier_.lowest_bound();
    if (bound >= incumbent.cutoff())
        return incumbent.exists() ? Status::kOptimal : Status::kInfeasible;
    if (stop_) return *stop_;
    const bool will_do =
        incumbent.exists() && incumbent.gap().is_acceptable(incumbent.value(), bound);
    return will_do ? Status::kOptimal : failure_status();
}

Status TreeSearch::failure_status() const {
    return summary_.unbounded_variables.empty() ? Status::kNumericalFailure
                                                : Status::kMissingBounds;
}

void TreeSearch::report(std::string_view source) {
    since_report_ = {};
    context_.report({source, summary_.nodes, frontier_.open_count(), frontier_.lowest_bound(),
                     context_.incumbent.value()});
}

}  // namespace rltasl
