#include <algorithm>
#include <optional>
#include <utility>

#include "presolve/steps.hpp"

namespace rltasl {
namespace {

/// The range of coefficient·x.
Interval scaled(double coefficient, Interval x) {
    return coefficient > 0 ? Interval{coefficient * x.lower, coefficient * x.upper}
                           : Interval{coefficient * x.upper, coefficient * x.lower};
}

/// The bound at which a linear variable is best, if no row stands in the way.
std::optional<double> unopposed_bound(const Model& model, VariableId j, const Occurrences& own) {
    const double cost = model.objective.coefficient({j});
    bool may_fall = cost >= 0;
    bool may_rise = cost <= 0;
    for (const int i : own.rows) {
        const Constraint& row = model.constraints[i];
        const Interval sides = row.body.coefficient({j}) > 0 ? row.sides : -row.sides;
        may_fall &= std::isinf(sides.lower);
        may_rise &= std::isinf(sides.upper);
    }
    const Interval bounds = model.variables[j].bounds;
    if (may_fall && may_rise) return bounds.clamp(0);
    constexpr double kLargest = 1e9;  // Substituting more would swamp the rest of a row.
    if (may_fall && std::abs(bounds.lower) < kLargest) return bounds.lower;
    if (may_rise && std::abs(bounds.upper) < kLargest) return bounds.upper;
    return std::nullopt;
}

}  // namespace

bool substitute_objective_variables(Reduction& reduction) {
    Model& model = reduction.model;
    const auto occurrences = find_occurrences(model);
    const Box box = model.box();
    std::vector<bool> is_used(model.constraints.size());
    std::vector<Definition> definitions;
    for (const VariableId t : model.variables.ids()) {
        const Occurrences& own = occurrences[t];
        if (!own.in_objective || own.in_product || own.rows.size() != 1 || is_used[own.rows[0]]) {
            continue;
        }
        if (model.variables[t].is_integer || !reduction.is_removable(t)) continue;
        Constraint& row = model.constraints[own.rows[0]];
        const double coefficient = row.body.coefficient({t});
        const double cost = model.objective.coefficient({t});
        const double side = cost * coefficient > 0 ? row.sides.lower : row.sides.upper;
        if (std::isinf(side) || std::abs(coefficient) < 1e-6) continue;

        // The objective drives t against this side of the row, unless t's own bound comes first.
        const Polynomial rest = row.body - coefficient * Polynomial(t);
        const Polynomial value = (1 / coefficient) * (side - rest);
        const Interval range = value.range(box);
        const bool bound_is_idle =
            cost > 0 ? range.lower >= box[t].lower : range.upper <= box[t].upper;
        if (!row.sides.is_point() && !bound_is_idle) continue;
        const Interval own_part = scaled(coefficient, box[t]);
        row = {rest, {side - own_part.upper, side - own_part.lower}, row.name};
        is_used[own.rows[0]] = true;
        definitions.push_back({t, value});
    }
    std::erase_if(model.constraints, [](const Constraint& row) { return row.sides == Interval{}; });
    return reduction.eliminate(std::move(definitions));
}

bool fix_variables(Reduction& reduction) {
    const Model& model = reduction.model;
    const auto occurrences = find_occurrences(model);
    std::vector<Definition> definitions;
    for (const VariableId j : model.variables.ids()) {
        if (!reduction.is_removable(j)) continue;
        const Interval bounds = model.variables[j].bounds;
        if (bounds.is_finite() && bounds.width() <= 64 * kEpsilon * bounds.magnitude()) {
            definitions.push_back({j, bounds.centre()});
        } else if (!occurrences[j].in_product) {
            if (const auto bound = unopposed_bound(model, j, occurrences[j])) {
                definitions.push_back({j, *bound});
            }
        }
    }
    return reduction.eliminate(std::move(definitions));
}

bool aggregate_variables(Reduction& reduction) {
    Model& model = reduction.model;
    const auto occurrences = find_occurrences(model);
    IndexedVector<VariableId, bool> is_touched(model.variables.size(), false);
    std::vector<Definition> definitions;
    for (Constraint& row : model.constraints) {
        if (!row.sides.is_point() || row.body.degree() != 1 || row.body.size() != 2) continue;
        for (const int first : {0, 1}) {
            const Term& own = row.body.terms()[first];
            const Term& other = row.body.terms()[1 - first];
            const VariableId x = own.monomial[0];
            const VariableId y = other.monomial[0];
            const double slope = -other.coefficient / own.coefficient;
            const double offset = row.sides.lower / own.coefficient;
            if (is_touched[x] || is_touched[y] || !reduction.is_removable(x)) continue;
            if (std::abs(slope) < 1e-3 || std::abs(slope) > 1e3) continue;
            if (occurrences[x].in_product && offset != 0) continue;  // Products would expand.
            const bool stays_integer = model.variables[y].is_integer && std::abs(slope) == 1 &&
                                       offset == std::round(offset);
            if (model.variables[x].is_integer && !stays_integer) continue;

            const Interval bounds = model.variables[x].bounds;
            row = {y, scaled(1 / slope, {bounds.lower - offset, bounds.upper - offset}), row.name};
            is_touched[x] = is_touched[y] = true;
            definitions.push_back({x, slope * Polynomial(y) + offset});
            break;
        }
    }
    return reduction.eliminate(std::move(definitions));
}

bool move_to_vertices(Reduction& reduction) {
    Model& model = reduction.model;
    const auto occurrences = find_occurrences(model);
    IndexedVector<VariableId, bool> is_concave(model.variables.size(), true);
    for (const auto& [coefficient, monomial] : model.objective.terms()) {
        const bool is_concave_square = monomial.degree() == 2 && coefficient < 0;
        monomial.for_each_power([&](VariableId j, int exponent) {
            if (exponent > 1 && !is_concave_square) is_concave[j] = false;
        });
    }
    std::vector<Definition> definitions;
    bool changed = false;
    for (const VariableId j : occurrences.ids()) {
        const Interval bounds = model.variables[j].bounds;
        if (!is_concave[j] || !occurrences[j].in_product || !occurrences[j].rows.empty()) continue;
        if (!bounds.is_finite() || model.is_binary(j) || !reduction.is_removable(j)) continue;
        if (bounds == Interval{0, 1}) {
            model.variables[j].is_integer = true;
        } else {
            // Shifting a product of many variables would expand it into all its divisors, and
            // shifting far would cancel digits.
            if ((bounds.lower != 0 && model.objective.degree() > 4) || bounds.magnitude() > 1e3) {
                continue;
            }
            const VariableId binary = model.add_integer(0, 1);
            definitions.push_back({j, bounds.lower + bounds.width() * Polynomial(binary)});
        }
        changed = true;
    }
    reduction.eliminate(std::move(definitions));
    return changed;
}

}  // namespace rltasl
