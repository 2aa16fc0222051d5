#include "tree/delegation.hpp"

#include <algorithm>
#include <set>

#include "context/resumption.hpp"

namespace rltasl {

Delegation::Delegation(const Context& context, Frontier& frontier, TreeState& shared)
    : context_(context),
      cluster_(*context.persistence.cluster),
      frontier_(frontier),
      shared_(shared) {}

bool Delegation::goes_on() const { return !running_.empty() || has_open_node(); }

void Delegation::hand_out() {
    // While nodes are scarce, a task must soon return some for the idle workers.
    constexpr std::int64_t kPlenty = 8;
    constexpr double kShareOfTimeIfScarce = 0.2;
    const int slots = cluster_.slots();
    for (auto idle = slots - std::ssize(running_); idle > 0 && has_open_node(); --idle) {
        // Half stay behind for the workers that finish early.
        const std::int64_t share =
            std::clamp<std::int64_t>(frontier_.open().size() / (idle + 1), 1, largest_share_);
        submit(share, cluster_.task_seconds() * (share < kPlenty ? kShareOfTimeIfScarce : 1));
    }
}

void Delegation::submit(std::int64_t count, double seconds) {
    SearchState task = state_of(context_, 0, frontier_.lowest_open_bound());
    task.task_seconds = seconds;
    const Frontier::Loan loan = frontier_.lend(count, context_.incumbent.cutoff());
    task.tree = shared_;
    std::set<std::int64_t> sources;
    std::vector<const Node*> nodes;
    for (const Node& node : frontier_.on_loan(loan)) {
        nodes.push_back(&node);
        if (node.task > 0) sources.insert(node.task);
    }
    store(nodes, *task.tree, &context_.lifted.lifting);
    const std::vector<std::int64_t> list(sources.begin(), sources.end());
    const std::int64_t number =
        cluster_.submit(context_.persistence.as_whole(std::move(task)), list);
    running_[number] = {loan, shared_.gains, shared_.ledger};
}

std::int64_t Delegation::take_in() {
    constexpr double kMoment = 0.1;  // Limits and new workers are noticed in between.
    const std::optional<Cluster::Reply> reply = cluster_.wait(kMoment);
    const auto task = reply ? running_.find(reply->task) : running_.end();
    if (task == running_.end()) return 0;
    const Errand errand = std::move(task->second);
    running_.erase(task);
    const SearchState* const state = reply->state ? &reply->state->innermost() : nullptr;
    if (state == nullptr || state->form != context_.form || !state->tree ||
        state->tree->box.size() != shared_.box.size()) {
        if (failure_.empty()) {
            failure_ = state == nullptr ? reply->failure
                                        : "a worker's rltasl presolves the model differently";
        }
        return 0;
    }
    offer_stored_point(context_, *state, "task");
    adopt(reply->task, *state);
    frontier_.write_off(errand.loan, state->tree->closed_bound);
    learn(errand, *state->tree);
    fit_share(state->nodes, errand.watch.seconds());
    return state->nodes;
}

void Delegation::adopt(std::int64_t task, const SearchState& reply) {
    for (Node& node : restored(*reply.tree, shared_.box)) {
        node.task = task;
        frontier_.admit(std::move(node), context_.incumbent.cutoff());
    }
}

/// A share should last a task's time. What comes back untouched has travelled in vain.
void Delegation::fit_share(std::int64_t nodes, double seconds) {
    constexpr double kNodesPerLentNode = 4;  // Most that a task searches are its own children.
    constexpr double kMostInAShare = 1e4;    // With their warm starts, tens of megabytes.
    const double per_task = static_cast<double>(nodes) * cluster_.task_seconds() / seconds;
    largest_share_ =
        std::max(kFewestInALargeShare,
                 static_cast<std::int64_t>(std::min(kMostInAShare, per_task / kNodesPerLentNode)));
}

/// Takes only what the task has changed, as others have changed the rest meanwhile.
void Delegation::learn(const Errand& errand, const TreeState& reply) {
    using Gains = std::map<std::pair<VariableId, int>, StoredGain>;
    const auto by_split = [](std::span<const StoredGain> list) {
        Gains gains;
        for (const StoredGain& gain : list) gains[{gain.variable, gain.kind}] = gain;
        return gains;
    };
    Gains told = by_split(errand.gains);
    Gains merged = by_split(shared_.gains);
    for (const auto& [split, gain] : by_split(reply.gains)) {
        if (gain != told[split]) merged[split] = gain;
    }
    shared_.gains.clear();
    for (const auto& [split, gain] : merged) shared_.gains.push_back(gain);

    Ledger& ledger = shared_.ledger;
    ledger.add_change(errand.ledger, reply.ledger);
    scheduler_.charge_search(reply.ledger.search_work - errand.ledger.search_work);
    scheduler_.note_bound(frontier_.lowest_bound());
    ledger.is_stalled = scheduler_.is_stalled();
}

}  // namespace rltasl
