#include <algorithm>
#include <utility>
#include "presolve/reduction.hpp"

namespace rltasl {
namespace {

/// Encloses coefficient·x, and is no wider than rounding makes necessary.
Interval scaled(const Number& coefficient, Interval x) {
    const Interval at_lower = (coefficient * x.lower).enclosure();
    const Interval at_upper = (coefficient * x.upper).enclosure();
    return {std::min({at_lower.lower, at_upper.lower, std::numeric_limits<double>::max()}),
            std::max({at_lower.upper, at_upper.upper, std::numeric_limits<double>::lowest()})};
}

bool substitute_one_layer(Reduction& reduction) {
    // Dividing by less would magnify the row's errors too much.
    constexpr double kLeastPivot = 1e-6;
    // Each try reads its whole row, and all the variables of a long one may fail in turn.
    constexpr int kMostReadsPerRow = 100'000;  // Of terms: a hundredth of a second or two.
    ExactModel& model = reduction.model;
    const auto occurrences = find_occurrences(model);
    const Box box = model.box();
    std::vector<bool> is_used(model.constraints.size());
    std::vector<int> reads(model.constraints.size());
    std::vector<ExactDefinition> definitions;
    std::vector<Postsolve::Rounding> roundings;
    for (const VariableId t : model.variables.ids()) {
        const Occurrences& own = occurrences[t];
        if (!own.in_objective || own.in_product || own.rows.size() != 1 || is_used[own.rows[0]]) {
            continue;
        }
        if (model.variables[t].is_integer || !reduction.is_removable(t)) continue;
        ExactRow& row = model.constraints[own.rows[0]];
        const Number coefficient = row.body.coefficient({t});
        const bool falls = model.objective.body.coefficient({t}) > 0;
        const double side = falls == (coefficient > 0) ? row.sides.lower : row.sides.upper;
        if (std::isinf(side) || std::abs(coefficient.nearest()) < kLeastPivot) continue;
        if (reads[own.rows[0]] > kMostReadsPerRow) continue;
        if (reduction.deadline.reached()) break;
        reads[own.rows[0]] += row.body.size();

        // The objective drives t against this side of the row, unless t's own bound comes first.
        ExactPolynomial rest = row.body - coefficient * ExactPolynomial(t) - Number::datum(side);
        ExactPolynomial value = (-1 / coefficient) * rest;
        const Interval range = value.range(box);
        const bool bound_is_idle =
            falls ? range.lower >= box[t].lower : range.upper <= box[t].upper;
        if ((!row.sides.is_point() && !bound_is_idle) || !value.is_finite()) continue;
        roundings.push_back(row.sides.is_point() ? Postsolve::Rounding::kNearest
                            : falls              ? Postsolve::Rounding::kUp
                                                 : Postsolve::Rounding::kDown);
        definitions.push_back({t, std::move(value), error_of_solving(row, coefficient)});
        row.body = std::move(rest);
        row.sides = scaled(-coefficient, box[t]);
        is_used[own.rows[0]] = true;
    }
    std::erase_if(model.constraints, [](const ExactRow& row) { return row.sides == Interval{}; });
    return reduction.eliminate(std::move(definitions), roundings);
}

}  // namespace

/// Substitutes out each continuous variable that only passes one row's value on to the objective.
bool substitute_objective_variables(Reduction& reduction) {
    constexpr int kMostLayers = 3;  // Such as a total, its parts, and theirs.
    int layers = 0;
    while (layers < kMostLayers && substitute_one_layer(reduction)) ++layers;
    return layers > 0;
}

}  // namespace rltasl
