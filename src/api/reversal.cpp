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

/// The auxiliary rows, of which the judge knows nothing, then come first.
template <typename Row>
void ReversedJudge::reorder(std::vector<Row>& rows) const {
    if (reversal_ != Reversal::kConstraints) return;
    rows.resize(row_count_);
    std::ranges::reverse(rows);
}

void ReversedJudge::renumber(Linearisation& function, int variable_count) const {
    if (reversal_ != Reversal::kVariables) return;
    for (auto& [j, slope] : function.slopes) j = VariableId{variable_count - 1 - index(j)};
}

std::optional<std::vector<Residual>> ReversedJudge::residuals(const Point& point) const {
    std::optional<std::vector<Residual>> rows = judge_.residuals(reversed(point, reversal_));
    if (rows) reorder(*rows);
    return rows;
}

std::optional<double> ReversedJudge::objective(const Point& point) const {
    return judge_.objective(reversed(point, reversal_));
}

std::vector<Linearisation> ReversedJudge::jacobian(const Point& point) const {
    std::vector<Linearisation> rows = judge_.jacobian(reversed(point, reversal_));
    for (Linearisation& row : rows) renumber(row, point.size());
    reorder(rows);
    return rows;
}

Linearisation ReversedJudge::gradient(const Point& point) const {
    Linearisation gradient = judge_.gradient(reversed(point, reversal_));
    renumber(gradient, point.size());
    return gradient;
}

}  // namespace rltasl
