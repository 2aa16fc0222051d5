#include <algorithm>
#include <utility>

#include "presolve/reduction.hpp"

namespace rltasl {
namespace {

/// The sides between which the rest of a row must lie for some value of j to meet it.
Interval sides_without(const ExactRow& row, VariableId j, Interval bounds) {
    const Number a = row.body.coefficient({j});
    const auto moved = [&](double side, double end) {
        const Number value = side - a * end;
        return value.is_finite() ? value.enclosure() : Interval{};
    };
    return {moved(row.sides.lower, a > 0 ? bounds.upper : bounds.lower).lower,
            moved(row.sides.upper, a > 0 ? bounds.lower : bounds.upper).upper};
}

/// Whether one infinite end of its range satisfies all its rows at once.
bool can_escape(const ExactModel& model, VariableId j, const Occurrences& own, double direction) {
    const Interval bounds = direction * model.variables[j].bounds;
    return bounds.upper == kInfinity && std::ranges::all_of(own.rows, [&](int i) {
               const ExactRow& row = model.constraints[i];
               return std::isinf(direction * row.body.coefficient({j}) > 0 ? row.sides.upper
                                                                           : row.sides.lower);
           });
}

/// A side that moves far would loosen the tolerance, which is relative to it.
bool keeps_its_scale(const ExactRow& row, VariableId j, Interval bounds) {
    constexpr double kLargestGrowth = 100;
    const Interval sides = sides_without(row, j, bounds);
    const auto is_near = [&](double side) {
        return std::isinf(side) || std::abs(side) <= kLargestGrowth * row.scale();
    };
    return is_near(sides.lower) && is_near(sides.upper) && !sides.is_point();
}

}  // namespace

/// Removes each continuous variable without a cost that only takes up slack: in one row, or in any
/// number that it can outgrow. Its value is chosen afterwards.
bool remove_slack_variables(Reduction& reduction) {
    constexpr double kLeastCoefficient = 1e-4;  // Dividing by less would magnify rounding.
    ExactModel& model = reduction.model;
    // A ray could not be followed back through a choice.
    if (std::isinf(model.objective.body.range(model.box()).lower)) return false;
    const auto occurrences = find_occurrences(model);
    std::vector<bool> is_touched(model.constraints.size());
    bool changed = false;
    for (const VariableId j : model.variables.ids()) {
        const Occurrences& own = occurrences[j];
        const Variable& variable = model.variables[j];
        if (own.in_objective || own.in_product || own.rows.empty() || variable.is_integer ||
            !reduction.is_removable(j))
            continue;
        const auto is_unsuitable = [&](int i) {
            const Number a = model.constraints[i].body.coefficient({j});
            return is_touched[i] || a.may_be_zero() || std::abs(a.nearest()) < kLeastCoefficient;
        };
        if (std::ranges::any_of(own.rows, is_unsuitable)) continue;
        const bool escapes = can_escape(model, j, own, 1) || can_escape(model, j, own, -1);
        if (!escapes && (own.rows.size() > 1 ||
                         !keeps_its_scale(model.constraints[own.rows[0]], j, variable.bounds)))
            continue;
        std::vector<ExactRow> rows;
        for (const int i : own.rows) {
            ExactRow& row = model.constraints[i];
            rows.push_back(row);
            row.sides = escapes ? Interval{} : sides_without(row, j, variable.bounds);
            row.body = row.body - row.body.coefficient({j}) * ExactPolynomial(j);
            is_touched[i] = true;
        }
        reduction.leave_to_rows(j, std::move(rows));
        changed = true;
    }
    std::erase_if(model.constraints, [](const ExactRow& row) { return row.sides == Interval{}; });
    return changed;
}

}  // namespace rltasl
