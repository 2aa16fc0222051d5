#include "tree/node_queue.hpp"

#include <algorithm>
#include <utility>

namespace rltasl {

void NodeQueue::push(Node node) {
    const double bytes = node.warm_start ? static_cast<double>(node.warm_start->bytes()) : 0;
    heap_.push_back({node.bound, pushed_++, bytes, std::make_unique<Node>(std::move(node))});
    std::push_heap(heap_.begin(), heap_.end());
    warm_start_bytes_ += bytes;
    if (warm_start_bytes_ > budget_) shed_warm_starts();
}

Node NodeQueue::pop_lowest_bound() {
    std::pop_heap(heap_.begin(), heap_.end());
    Node node = std::move(*heap_.back().node);
    warm_start_bytes_ -= heap_.back().warm_start_bytes;
    heap_.pop_back();
    return node;
}

void NodeQueue::shed_warm_starts() {
    constexpr double kShareToKeep = 0.75;  // Leaves room for many pushes before the next sort.
    std::sort_heap(heap_.begin(), heap_.end());
    for (Entry& entry : heap_) {
        if (warm_start_bytes_ <= kShareToKeep * budget_) break;
        warm_start_bytes_ -= std::exchange(entry.warm_start_bytes, 0);
        entry.node->warm_start.reset();
    }
    std::make_heap(heap_.begin(), heap_.end());
}

}  // namespace rltasl
