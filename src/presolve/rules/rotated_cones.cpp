#include <algorithm>
#include <optional>
#include <utility>

#include "presolve/reduction.hpp"

namespace rltasl {
namespace {

/// A term c·y², whose y occurs otherwise only in a linear equation with two more variables.
struct DefinedSquare {
    ExactTerm term;
    int equation;
    ExactPolynomial value;   ///< Of y.
    ExactPolynomial square;  ///< The term, with that value.
};

std::optional<DefinedSquare> as_defined_square(const Reduction& reduction, int row,
                                               const ExactTerm& term, const Occurrences& own) {
    const ExactModel& model = reduction.model;
    const VariableId y = term.monomial[0];
    if (term.monomial != Monomial{y, y} || own.in_objective || own.rows.size() != 2 ||
        model.variables[y].is_integer || !reduction.is_removable(y)) {
        return std::nullopt;
    }
    const int i = own.rows[own.rows[0] == row ? 1 : 0];
    const ExactRow& equation = model.constraints[i];
    const Number pivot = equation.body.coefficient({y});
    if (!equation.sides.is_point() || equation.error > 0 || equation.body.degree() != 1 ||
        equation.body.variable_terms().size() != 3 || pivot.may_be_zero()) {
        return std::nullopt;
    }
    const auto holds_y = [&](const ExactTerm& other) { return other.monomial.exponent(y) > 0; };
    if (std::ranges::count_if(model.constraints[row].body.terms(), holds_y) > 1)
        return std::nullopt;
    ExactPolynomial value = y - (1 / pivot) * (equation.body - Number::datum(equation.sides.lower));
    ExactPolynomial square = term.coefficient * value * value;
    return DefinedSquare{term, i, std::move(value), std::move(square)};
}

/// Whether the two squares add up to one product of variables that are never negative. Those are
/// then both in two equations, and so no defined squares themselves.
bool make_a_product(const ExactModel& model, const DefinedSquare& a, const DefinedSquare& b) {
    const ExactPolynomial sum = a.square + b.square;
    const auto is_non_negative = [&](VariableId j) { return model.variables[j].bounds.lower >= 0; };
    return sum.size() == 1 && sum.variables().size() == 2 &&
           sum.terms()[0].coefficient.is_finite() &&
           std::ranges::all_of(sum.variables(), is_non_negative);
}

/// Substitutes for y in a cone, whose upper side is finite if `sign` is 1, and else its lower.
void take_out(Reduction& reduction, ExactRow& cone, double sign, const DefinedSquare& own) {
    // The larger side comes back some ulps too large, so that the squares' rounding cannot violate
    // the cone. That moves the linear equation by far less than it would have moved the cone.
    constexpr double kMargin = 8 * kEpsilon;
    const VariableId y = own.term.monomial[0];
    const Number stretch = sign * own.term.coefficient < 0 ? 1 + kMargin : 1;
    cone.body = cone.body - ExactPolynomial(std::vector{own.term}) + own.square;
    ExactRow& equation = reduction.model.constraints[own.equation];
    equation = {own.value, reduction.model.variables[y].bounds, equation.name};
    reduction.leave_to_rows(y, {{y - stretch * own.value, {0, 0}}});
}

}  // namespace

/// Conic modelling tools write x² ≤ u·v as x² + y² ≤ z², with y = (u − v)/2 and z = (u + v)/2.
/// This undoes that. The two squares nearly cancel, which is hard on LPs and local solvers alike.
bool rotate_cones(Reduction& reduction) {
    ExactModel& model = reduction.model;
    // A ray could not be followed back through the margin.
    if (std::isinf(model.objective.body.range(model.box()).lower)) return false;
    const auto occurrences = find_occurrences(model);
    bool changed = false;
    for (int i = 0; i < std::ssize(model.constraints); ++i) {
        ExactRow& row = model.constraints[i];
        if (row.body.degree() != 2 || row.sides.is_finite()) continue;
        std::vector<DefinedSquare> squares;
        for (const ExactTerm& term : row.body.variable_terms()) {
            auto square = as_defined_square(reduction, i, term, occurrences[term.monomial[0]]);
            if (square) squares.push_back(std::move(*square));
            if (squares.size() > 2) break;
        }
        if (squares.size() != 2 || !make_a_product(model, squares[0], squares[1])) continue;
        for (const DefinedSquare& square : squares) {
            take_out(reduction, row, std::isinf(row.sides.lower) ? 1 : -1, square);
        }
        changed = true;
    }
    if (changed)
        std::erase_if(model.constraints,
                      [](const ExactRow& row) { return row.sides == Interval{}; });
    return changed;
}

}  // namespace rltasl
