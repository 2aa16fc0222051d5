#include "tree/delegation.hpp"

#include <algorithm>
#include <set>

#include "context/resumption.hpp"

namespace rltasl {

Delegation::Delegation(const Context& context, Frontier& frontier, TreeState& lore)
    : context_(context), cluster_(*context.persistence.cluster), frontier_(frontier), lore_(lore) {}

bool Delegation::goes_on() const { return !running_.empty() || has_open_node(); }

void Delegation::hand_out() {
    constexpr std::int64_t kLargestShare = 1000;  // More would mostly come back untouched.
    // While nodes are scarce, a task must soon return some for the idle workers.
    constexpr std::int64_t kPlenty = 8;
    constexpr double kShareOfTimeIfScarce = 0.2;
    const int slots = cluster_.slots();
    for (auto idle = slots - std::ssize(running_); idle > 0 && has_open_node(); --idle) {
        // Half stay behind for the workers that finish early.
        const std::int64_t share =
            std::clamp<std::int64_t>(frontier_.open_count() / (idle + 1), 1, kLargestShare);
        submit(share, cluster_.task_seconds() * (share < kPlenty ? kShareOfTimeIfScarce : 1));
    }
}

void Delegation::submit(std::int64_t count, double seconds) {
    SearchState task = state_of(context_, 0, frontier_.lowest_open_bound());
    task.task_seconds = seconds;
    const Frontier::Loan loan = frontier_.lend(count, context_.incumbent.cutoff());
    task.tree = lore_;
    std::set<std::int64_t> sources;
    for (const Node& node : frontier_.on_loan(loan)) {
        if (task.tree->open.empty()) task.tree->box = node.box;
        task.tree->open.push_back(stored(node, task.tree->box));
        if (node.task > 0) sources.insert(node.task);
    }
    const std::vector<std::int64_t> list(sources.begin(), sources.end());
    running_[cluster_.submit(context_.persistence.as_whole(std::move(task)), list)] = loan;
}

std::int64_t Delegation::take_in() {
    constexpr double kMoment = 0.1;  // Limits and new workers are noticed in between.
    const std::optional<Cluster::Reply> reply = cluster_.wait(kMoment);
    const auto task = reply ? running_.find(reply->task) : running_.end();
    if (task == running_.end()) return 0;
    const Frontier::Loan loan = task->second;
    running_.erase(task);
    const SearchState* const state = reply->state ? &reply->state->innermost() : nullptr;
    if (state == nullptr || state->form != context_.form || !state->tree ||
        state->tree->box.size() != lore_.box.size()) {
        if (failure_.empty()) {
            failure_ = state == nullptr ? reply->failure
                                        : "a worker's rltasl presolves the model differently";
        }
        return 0;
    }
    offer_stored_point(context_, *state, "task");
    adopt(reply->task, *state);
    frontier_.write_off(loan, state->tree->closed_bound);
    return state->nodes;
}

void Delegation::adopt(std::int64_t task, const SearchState& reply) {
    for (const StoredNode& each : reply.tree->open) {
        Node node = frontier_.admit(restored(each, reply.tree->box));
        node.task = task;
        if (node.bound < context_.incumbent.cutoff()) {
            frontier_.push(std::move(node));
        } else {
            frontier_.close(node, Reason::kBound);
        }
    }
    // The task has started from the same gains, so its own are later ones.
    if (!reply.tree->gains.empty()) lore_.gains = reply.tree->gains;
}

}  // namespace rltasl
