#include "tree/node.hpp"

namespace rltasl {

std::vector<Deduction> differences_between(const Box& box, const Box& reference) {
    std::vector<Deduction> differences;
    for (const VariableId j : box.ids()) {
        if (box[j] != reference[j]) differences.push_back({j, box[j]});
    }
    differences.shrink_to_fit();
    return differences;
}

StoredNode stored(const Node& node, const Box& reference) {
    return {node.bound, node.depth, differences_between(node.box, reference)};
}

Node restored(const StoredNode& node, const Box& reference) {
    Node result{
        .depth = node.depth, .box = reference, .bound = node.bound, .is_restored = node.depth > 0};
    for (const auto& [j, range] : node.differences) result.box[j] = range;
    return result;
}

Tightening narrow(const Model& model, Node& node, const Box& box) {
    constexpr double kSlight = 0.98;  // Of the width. So small a gain is not worth propagating.
    for (const VariableId j : box.ids()) {
        const Variable& variable = model.variables[j];
        const Interval before = node.box[j];
        Interval after = before;
        if (narrow(variable, after, box[j]) == Tightening::kEmpty) return Tightening::kEmpty;
        const bool is_slight =
            !variable.is_integer && before.is_finite() && after.width() > kSlight * before.width();
        if (after == before || is_slight) continue;
        node.box[j] = after;
        node.changed.push_back(j);
    }
    return Tightening::kDone;
}

}  // namespace rltasl
