#include "tree/tree_search.hpp"

#include <algorithm>
#include <thread>
#include <utility>

#include "context/resumption.hpp"
#include "heuristics/rays.hpp"
#include "tree/delegation.hpp"
#include "tree/selection.hpp"

namespace rltasl {

TreeSearch::TreeSearch(const Context& context, Frontier& frontier, BounderFactory make_bounder,
                       TreeState* shared)
    : context_(context),
      make_bounder_(std::move(make_bounder)),
      observers_(frontier.observers()),
      shared_(shared),
      scouts_(context),
      workers_(context.plan.threads),
      frontier_(frontier) {
    if (context.resumed == nullptr) return;
    const Box box = hull_of(*context.resumed);
    for (const VariableId j : context.lifted.nonlinear_variables) {
        if (!box[j].is_finite()) summary_.unbounded_variables.push_back(j);
    }
}

TreeSearch::Summary TreeSearch::run() {
    context_.incumbent.on_improvement = [this](std::string_view source) {
        const std::scoped_lock lock(mutex_);
        observers_.notify(&Observer::on_point, progress(), source);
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
    std::erase(workers_, nullptr);
    for (const std::unique_ptr<Worker>& worker : workers_)
        observers_.notify(&Observer::on_retirement, *worker);
    if (is_delegated_ && !stop_) delegate();
    context_.incumbent.on_improvement = {};
    if (failure_) std::rethrow_exception(failure_);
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
    std::unique_ptr<Worker>& worker = workers_[thread];
    std::vector<std::int64_t> children;
    std::unique_lock lock(mutex_);
    while (Node* node = next_node(thread, children, lock)) {
        const Work allowance = context_.limits.work - work_done();
        lock.unlock();
        // Made when it is first needed, as small models end at the root.
        if (!worker)
            worker = std::make_unique<Worker>(context_, make_bounder_, observers_, scouts_, thread);
        const Work before = worker->work();
        NodeResult result = worker->process(*node, allowance);
        lock.lock();
        summary_.work += worker->work() - before;
        frontier_.raise_global_bound(worker->global_bound());
        children = settle(thread, *node, std::move(result));
        observers_.notify(&Observer::on_settled, progress(), worker.get());
        changed_.notify_all();
    }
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

/// Waits while others may still make one. Null at the end.
Node* TreeSearch::next_node(int thread, std::span<const std::int64_t> children,
                            std::unique_lock<std::mutex>& lock) {
    const auto has_open_node = [&] {
        return frontier_.lowest_open_bound() < context_.incumbent.cutoff();
    };
    while (!stop_ && !is_delegated_ && !has_open_node() && !frontier_.are_hands_empty()) {
        changed_.wait(lock);
        children = {};  // Others may have taken them.
    }
    if (!has_open_node()) {
        if (!stop_ && reason_to_stop() == Status::kUnbounded) stop_ = Status::kUnbounded;
        return nullptr;
    }
    if (!stop_) stop_ = reason_to_stop();
    is_delegated_ = is_delegated_ || is_ripe_for_cluster();
    if (stop_ || is_delegated_) return nullptr;
    for (const auto& [name, select] : node_selectors()) {
        if (context_.plan.disabled.has(name)) continue;
        const Node* const node = select({context_, frontier_, children, plunge_length_});
        if (node == nullptr) continue;
        plunge_length_ = select == node_selectors().back().make ? 1 : plunge_length_ + 1;
        ++summary_.nodes;
        return &frontier_.take(thread, node->number);
    }
    throw std::logic_error("no selector has chosen a node");
}

/// Closes the node in hand, and returns the numbers of its open children.
std::vector<std::int64_t> TreeSearch::settle(int thread, const Node& node, NodeResult result) {
    const Incumbent& incumbent = context_.incumbent;
    if (node.depth == 0) note_root(node, result);
    if (result.closure == Closure::kPrecision) {
        if (node.bound == -kInfinity && hopeless_since_ == 0) hopeless_since_ = summary_.nodes;
        if (incumbent.exists() && !incumbent.gap().is_within_noise(incumbent.value(), node.bound))
            ++unsettled_leaves_;
    }
    observers_.notify(&Observer::on_birth, result.children);
    std::vector<std::int64_t> children;
    for (Node& child : result.children) {
        if (const auto number = frontier_.admit(std::move(child), incumbent.cutoff()))
            children.push_back(*number);
    }
    frontier_.close_in_hand(thread, result.closure);
    return children;
}

/// The root and its first splits stay here, where their warm starts are, as does a tree that ends
/// before any worker is there.
bool TreeSearch::is_ripe_for_cluster() const {
    constexpr int kNodesPerSlot = 4;
    constexpr int kEnoughSlots = 4;  // From then on, tasks make nodes sooner than this process.
    Cluster* const cluster = context_.persistence.cluster;
    if (cluster == nullptr || frontier_.open().size() < kNodesPerSlot) return false;
    const int slots = std::min(cluster->slots(), kEnoughSlots);
    return slots > 0 && frontier_.open().size() >= std::int64_t{kNodesPerSlot} * slots;
}

void TreeSearch::delegate() {
    Delegation delegation(context_, frontier_, *shared_);
    Work work = 0;
    while (delegation.goes_on()) {
        stop_ = reason_to_stop();
        if (stop_ || frontier_.lowest_bound() >= context_.incumbent.cutoff()) break;
        delegation.hand_out();
        race_on(std::exchange(work, 0));
        const Work before = shared_->ledger.search_work;
        summary_.nodes += delegation.take_in();
        const Work done = shared_->ledger.search_work - before;
        summary_.work += done;
        // At the pace of one process, or this one would keep a large cluster waiting.
        work = done / std::max(1, context_.persistence.cluster->slots());
        if (frontier_.closed_bound() == -kInfinity && hopeless_since_ == 0)
            hopeless_since_ = summary_.nodes;
        observers_.notify(&Observer::on_settled, progress(), nullptr);
    }
    summary_.task_failure = delegation.failure();
    if (!stop_ && !summary_.task_failure.empty()) stop_ = Status::kTaskFailure;
}

/// Tasks see too little of the box for the bounds that race the tree.
void TreeSearch::race_on(Work work) {
    for (const std::unique_ptr<Worker>& worker : workers_) {
        if (work <= 0) continue;
        worker->race_on(frontier_.lowest_bound(), work);
        frontier_.raise_global_bound(worker->global_bound());
    }
}

void TreeSearch::note_root(const Node& root, const NodeResult& result) {
    scouts_.dismiss();
    const double bound = result.closure == Closure::kEmpty ? kInfinity : root.bound;
    summary_.root_bound = std::min(bound, context_.incumbent.value());
    std::vector<Box> boxes;
    for (const Node& child : result.children)
        boxes.push_back(box_of(child, context_.model().box()));
    if (boxes.empty()) boxes.push_back(context_.model().box());
    summary_.unbounded_variables.clear();
    for (const VariableId j : context_.lifted.nonlinear_variables) {
        if (!std::ranges::all_of(boxes, [&](const Box& box) { return box[j].is_finite(); }))
            summary_.unbounded_variables.push_back(j);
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
    for (Observer* observer : observers_.all) {
        if (const auto status = observer->reason_to_stop(progress())) return status;
    }
    return context_.limits.reached(summary_.nodes, work_done());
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

}  // namespace rltasl
