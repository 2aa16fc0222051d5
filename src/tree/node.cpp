#include "tree/node.hpp"

#include <algorithm>

#include "context/resumption.hpp"

namespace rltasl {
namespace {

/// Most nodes are passed on before any worker unpacks theirs.
class PackedStart final : public WarmStart {
  public:
    explicit PackedStart(std::shared_ptr<const StoredStart> start) : start_(std::move(start)) {}

    [[nodiscard]] std::size_t bytes() const override {
        constexpr int kBytesPerTerm = 48;  // With its monomial.
        std::size_t total = start_->basis.size() + start_->rows.size() * sizeof(StoredStart::Row);
        for (const StoredStart::Row& row : start_->rows) {
            if (row.cut)
                total += kBytesPerTerm * row.cut->body.terms().size() / row.cut.use_count();
        }
        return total;
    }

    [[nodiscard]] std::shared_ptr<const StoredStart> stored(
        const Lifting& /*lifting*/) const override {
        return start_;
    }

  private:
    std::shared_ptr<const StoredStart> start_;
};

/// Narrows `box` by all that the node has beyond a part of its path. Returns the variables of that.
std::vector<VariableId> narrow_to(const Node& node, const Path* known, Box& box) {
    std::vector<VariableId> variables;
    const auto apply = [&](const auto& change) {
        box[change.variable] = intersection(box[change.variable], change.range);
        variables.push_back(change.variable);
    };
    std::ranges::for_each(node.decisions, apply);
    for (const Path* part = node.path.get(); part != known; part = part->parent())
        std::ranges::for_each(part->changes(), apply);
    return variables;
}

}  // namespace

Box box_of(const Node& node, Box whole) {
    narrow_to(node, nullptr, whole);
    return whole;
}

void store(std::span<const Node* const> nodes, TreeState& tree, const Lifting* lifting) {
    const Path* common = nodes.empty() ? nullptr : nodes.front()->path.get();
    for (const Node* node : nodes) common = Path::common_part(common, node->path.get());
    for (const Path* part = common; part != nullptr; part = part->parent()) {
        for (const auto& [j, reason, range] : part->changes())
            tree.box[j] = intersection(tree.box[j], range);
    }
    Box box = tree.box;
    for (const Node* node : nodes) {
        StoredNode& stored = tree.open.emplace_back(StoredNode{node->bound, node->depth});
        for (const VariableId j : narrow_to(*node, common, box)) {
            if (box[j] != tree.box[j])
                stored.differences.push_back({j, std::exchange(box[j], tree.box[j])});
        }
        std::ranges::sort(stored.differences, {}, &Deduction::variable);
        if (lifting != nullptr && node->warm_start)
            stored.start = node->warm_start->stored(*lifting);
    }
}

std::vector<Node> restored(const TreeState& tree, const Box& whole) {
    const Box hull = hull_of(tree);
    std::vector<Change> changes;
    for (const auto& [j, range] : differences_between(hull, whole))
        changes.push_back({j, {}, range});
    const auto path = std::make_shared<const Path>(nullptr, std::move(changes));
    std::vector<Node> nodes;
    for (const auto& [bound, depth, differences, start] : tree.open) {
        Box box = tree.box;
        for (const auto& [j, range] : differences) box[j] = range;
        nodes.push_back({.depth = depth,
                         .path = path,
                         .decisions = differences_between(box, hull),
                         .bound = bound,
                         .is_restored = depth > 0});
        if (depth > 0 && start) nodes.back().warm_start = std::make_shared<PackedStart>(start);
    }
    return nodes;
}

}  // namespace rltasl
