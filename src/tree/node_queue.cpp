#include "tree/node_queue.hpp"

#include <utility>

namespace rltasl {

void NodeQueue::push(Node node) {
    const double bytes = node.warm_start ? static_cast<double>(node.warm_start->bytes()) : 0;
    const std::int64_t number = node.number;
    std::set<std::pair<double, std::int64_t>> key{{node.bound, -number}};
    entries_.emplace_hint(entries_.end(), number, Entry{std::move(node), bytes});
    by_bound_.merge(key);  // It cannot throw, so the two always agree.
    warm_start_bytes_ += bytes;
    if (warm_start_bytes_ > budget_) shed_warm_starts();
}

Node NodeQueue::pop(std::int64_t number) {
    Entry entry = std::move(entries_.extract(number).mapped());
    by_bound_.erase({entry.node.bound, -number});
    warm_start_bytes_ -= entry.warm_start_bytes;
    return std::move(entry.node);
}

std::vector<const Node*> NodeQueue::nodes() const {
    std::vector<const Node*> all;
    all.reserve(entries_.size());
    for (const auto& [number, entry] : entries_) all.push_back(&entry.node);
    return all;
}

void NodeQueue::shed_warm_starts() {
    constexpr double kShareToKeep = 0.75;  // Leaves room for many pushes before the next pass.
    for (auto key = by_bound_.rbegin(); key != by_bound_.rend(); ++key) {
        if (warm_start_bytes_ <= kShareToKeep * budget_) break;
        Entry& entry = entries_.at(-key->second);
        warm_start_bytes_ -= std::exchange(entry.warm_start_bytes, 0);
        entry.node.warm_start.reset();
    }
}

}  // namespace rltasl
