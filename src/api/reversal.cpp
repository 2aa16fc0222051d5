#include "api/reversal.hpp"

#include <algorithm>

namespace rltasl {

ExactModel reversed(ExactModel model, Reversal reversal) {
    if (reversal == Reversal::kVariables) {
        IndexedVector<VariableId, VariableId> mirror;
        for (int j = model.variables.size() - 1; j >= 0; --j) mirror.push_back(VariableId{j});
        std::ranges::reverse(model.variables.items());
        model.renumber(mirror);
    }
    if (reversal == Reversal::kConstraints) std::ranges::reverse(model.constraints);
    return model;
}

Point reversed(Point point, Reversal reversal) {
    if (reversal == Reversal::kVariables) std::ranges::reverse(point.items());
    return point;
}

}  // namespace rltasl
