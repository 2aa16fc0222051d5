#include <algorithm>
#include <utility>

#include "presolve/steps.hpp"

namespace rltasl {
namespace {

/// Encloses coefficient·x, and is no wider than rounding makes necessary.
Interval scaled(const Number& coefficient, Interval x) {
    const Interval at_lower = (coefficient * x.lower).enclosure();
    const Interval at_upper = (coefficient * x.upper).enclosure();
    return {std::min({at_lower.lower, at_upper.lower, std::numeric_limits<double>::max()}),
            std::max({at_lower.upper, at_upper.upper, std::numeric_limits<double>::lowest()})};
}

/// How far a variable may be from the value that solving the row for it gives.
double error_of_solving(const ExactRow& row, const Number& coefficient) {
    return row.error == 0 ? 0 : (row.error / coefficient).enclosure().magnitude();
}

bool is_finite(const ExactPolynomial& polynomial) {
    return std::ranges::all_of(polynomial.terms(),
                               [](const ExactTerm& term) { return term.coefficient.is_finite(); });
}

}  // namespace

bool substitute_objective_variables(Reduction& reduction) {
    ExactModel& model = reduction.model;
    const auto occurrences = find_occurrences(model);
    const Box box = model.box();
    std::vector<bool> is_used(model.constraints.size());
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
        if (std::isinf(side) || std::abs(coefficient.nearest()) < 1e-6) continue;

        // The objective drives t against this side of the row, unless t's own bound comes first.
        ExactPolynomial rest = row.body - coefficient * ExactPolynomial(t) - Number::datum(side);
        ExactPolynomial value = (-1 / coefficient) * rest;
        const Interval range = value.range(box);
        const bool bound_is_idle =
            falls ? range.lower >= box[t].lower : range.upper <= box[t].upper;
        if ((!row.sides.is_point() && !bound_is_idle) || !is_finite(value)) continue;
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

bool aggregate_variables(Reduction& reduction) {
    ExactModel& model = reduction.model;
    const auto occurrences = find_occurrences(model);
    Point leverages;
    IndexedVector<VariableId, bool> is_touched(model.variables.size(), false);
    std::vector<ExactDefinition> definitions;
    for (ExactRow& row : model.constraints) {
        const std::span<const ExactTerm> terms = row.body.variable_terms();
        if (!row.sides.is_point() || row.body.degree() != 1 || terms.size() != 2) continue;
        for (const int first : {0, 1}) {
            const ExactTerm& own = terms[first];
            const ExactTerm& other = terms[1 - first];
            const VariableId x = own.monomial[0];
            const VariableId y = other.monomial[0];
            if (is_touched[x] || is_touched[y] || !reduction.is_removable(x)) continue;
            const Number slope = -other.coefficient / own.coefficient;
            const Number offset = row.net(row.sides.lower) / own.coefficient;
            const double steepness = std::abs(slope.nearest());
            if (steepness < 1e-3 || steepness > 1e3 || slope.may_be_zero()) continue;
            // Products would expand.
            if ((occurrences[x].in_product && !offset.is_zero()) || !offset.is_finite()) continue;
            const double error = error_of_solving(row, own.coefficient);
            const bool stays_integer =
                model.variables[y].is_integer && (slope == 1 || slope == -1) && offset.is_whole();
            if (model.variables[x].is_integer && !stays_integer) continue;
            if (error > 0 && leverages.empty()) leverages = find_leverages(model);
            if (error > 0 && error * leverages[x] > kLargestCharge) continue;

            // The row now holds x's bounds. Eliminating x charges it as it does the others.
            row = {x, model.variables[x].bounds, row.name};
            is_touched[x] = is_touched[y] = true;
            definitions.push_back({x, slope * ExactPolynomial(y) + offset, error});
            break;
        }
    }
    return reduction.eliminate(std::move(definitions));
}

bool move_to_vertices(Reduction& reduction) {
    ExactModel& model = reduction.model;
    const auto occurrences = find_occurrences(model);
    IndexedVector<VariableId, bool> is_concave(model.variables.size(), true);
    for (const ExactTerm& term : model.objective.body.terms()) {
        const bool is_concave_square = term.monomial.degree() == 2 && term.coefficient < 0;
        term.monomial.for_each_power([&](VariableId j, int exponent) {
            if (exponent > 1 && !is_concave_square) is_concave[j] = false;
        });
    }
    std::vector<ExactDefinition> definitions;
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
            if ((bounds.lower != 0 && model.objective.body.degree() > 4) ||
                bounds.magnitude() > 1e3) {
                continue;
            }
            const VariableId b = model.variables.push_back({.bounds = {0, 1}, .is_integer = true});
            const Number lower = bounds.lower;
            definitions.push_back({j, lower + (bounds.upper - lower) * ExactPolynomial(b)});
        }
        changed = true;
    }
    reduction.eliminate(std::move(definitions));
    return changed;
}

bool reduce_powers_of_binaries(Reduction& reduction) {
    ExactModel& model = reduction.model;
    if (!model.has_integers()) return false;
    const auto reduced = [&](const Monomial& monomial) {
        Monomial shorter;
        monomial.for_each_power([&](VariableId j, int exponent) {
            for (int k = model.is_binary(j) ? 1 : exponent; k > 0; --k) shorter *= j;
        });
        return shorter;
    };
    const auto has_power = [&](const ExactTerm& term) {
        return std::adjacent_find(term.monomial.begin(), term.monomial.end(), [&](auto a, auto b) {
                   return a == b && model.is_binary(a);
               }) != term.monomial.end();
    };
    bool changed = false;
    model.for_each_row([&](ExactRow& row) {
        if (std::ranges::none_of(row.body.terms(), has_power)) return;
        std::vector<ExactTerm> terms = row.body.terms();
        for (ExactTerm& term : terms) term.monomial = reduced(term.monomial);
        row.body = ExactPolynomial(std::move(terms));
        changed = true;
    });
    return changed;
}

}  // namespace rltasl
