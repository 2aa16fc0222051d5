#include "observers/checkpointer.hpp"

#include <algorithm>
#include <utility>

#include "context/resumption.hpp"
#include "tree/worker.hpp"

namespace rltasl {

Checkpointer::Checkpointer(const Context& context)
    : context_(context), state_{.axes = axes_of(context), .box = context.model().box()} {
    const TreeState* const resumed = context.resumed;
    if (resumed == nullptr) return;
    state_.gains = resumed->gains;
    state_.ledger = resumed->ledger;
    if (!context.persistence.is_task()) state_.cuts = resumed->cuts;
    if (!context.plan.is_first_order)
        hull_.warm_start = LinearRelaxation::warm_start_with(resumed->cuts, context.lifted.lifting);
}

/// Restored nodes that lack a warm start inherit from their hull, which starts from the root's
/// cuts.
void Checkpointer::on_take(Node& node, Worker& worker) {
    if (!std::exchange(node.is_restored, false)) return;
    const std::shared_ptr<const StoredStart> own_start =
        node.warm_start && !context_.plan.is_first_order
            ? node.warm_start->stored(context_.lifted.lifting)
            : nullptr;
    const std::scoped_lock lock(hull_mutex_);
    if (!own_start && !std::exchange(is_hull_bounded_, true)) {
        hull_.path = node.path;
        worker.bound_above_the_tree(hull_);
    }
    node.warm_start =
        own_start ? worker.simplex().restored(*own_start, hull_.warm_start) : hull_.warm_start;
}

void Checkpointer::on_close(const Node& node, Closure /*closure*/) {
    if (node.depth == 0 && node.warm_start)
        state_.cuts = node.warm_start->cuts(context_.lifted.lifting);
}

void Checkpointer::on_settled(const TreeProgress& progress, const Worker* worker) {
    if (!context_.persistence.is_due()) return;
    const CountedCall call(saving_);
    if (worker != nullptr) worker->note_in(state_);
    TreeState tree = whole_state(progress.frontier);
    SearchState state = state_of(context_, progress.nodes, progress.frontier.lowest_bound());
    state.tree = std::move(tree);
    context_.persistence.save(std::move(state));
}

void Checkpointer::on_retirement(const Worker& worker) { worker.note_in(state_); }

std::optional<Status> Checkpointer::reason_to_stop(const TreeProgress& progress) {
    const Persistence& persistence = context_.persistence;
    const bool is_over = persistence.is_task() && progress.nodes > 0 &&
                         since_start_.seconds() > persistence.resumed->task_seconds;
    return is_over ? std::optional(Status::kTimeLimit) : std::nullopt;
}

void Checkpointer::conclude(Frontier& frontier, SearchOutcome& outcome) {
    if (saving_.calls > 0) outcome.result.statistics.push_back(saving_);
    // A stored tree would keep the next run from the other methods, so a bare root is not stored.
    const bool has_begun = outcome.result.nodes > 0 || context_.resumed != nullptr;
    if (context_.persistence.save && has_begun) outcome.state.tree = whole_state(frontier);
}

TreeState Checkpointer::whole_state(const Frontier& frontier) const {
    TreeState tree = state_;
    frontier.store(tree, context_.persistence.is_task() ? &context_.lifted.lifting : nullptr);
    // Tightening has also dropped what is above the ceiling.
    const Incumbent& incumbent = context_.incumbent;
    tree.closed_bound = incumbent.rounded_up(std::min(tree.closed_bound, incumbent.ceiling()));
    return tree;
}

}  // namespace rltasl
