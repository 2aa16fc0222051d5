#include "tree/node_queue.hpp"

#include <utility>

namespace rltasl {

void NodeQueue::push(Node node) {
    // After the root, that is a box which all its tightening has already gone into.
    if (entries_.empty()) reference_ = node.box;
    std::vector<Deduction> differences =
        differences_between(std::exchange(node.box, {}), reference_);
    const double bytes = node.warm_start ? static_cast<double>(node.warm_start->bytes()) : 0;
    std::set<std::pair<double, std::int64_t>> key{{node.bound, -++pushed_}};
    entries_.emplace_hint(entries_.end(), pushed_,
                          Entry{std::move(node), std::move(differences), bytes});
    by_bound_.merge(key);  // It cannot throw, so the two always agree.
    warm_start_bytes_ += bytes;
    if (warm_start_bytes_ > budget_) shed_warm_starts();
}

Node NodeQueue::pop(std::int64_t number) {
    Box box = reference_;
    Entry entry = std::move(entries_.extract(number).mapped());
    by_bound_.erase({entry.node.bound, -number});
    warm_start_bytes_ -= entry.warm_start_bytes;
    for (const auto& [j, range] : entry.differences) box[j] = range;
    entry.node.box = std::move(box);
    return std::move(entry.node);
}

void NodeQueue::store(TreeState& tree, const Lifting* lifting) const {
    if (!reference_.empty()) tree.box = reference_;
    for (const auto& [number, entry] : entries_)
        tree.open.push_back(stored(entry.node, entry.differences, lifting));
}

std::size_t NodeQueue::bytes() const {
    std::size_t total = 0;
    for (const auto& [number, entry] : entries_) {
        total += sizeof entry + entry.differences.size() * sizeof(Deduction);
    }
    return total;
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
