#include "tree/node.hpp"

namespace rltasl {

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
