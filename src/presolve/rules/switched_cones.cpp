#include <algorithm>
#include <optional>

#include "presolve/reduction.hpp"
#include "structure/convexity.hpp"

namespace rltasl {
namespace {

/// The term c·t·b, if the row says that a sum of squares is at most that product.
std::optional<ExactTerm> product_above_squares(const ExactRow& row) {
    const double sign = std::isinf(row.sides.lower) ? 1 : -1;
    if (row.body.degree() != 2 || sign * row.sides != Interval{-kInfinity, 0}) return std::nullopt;
    std::optional<ExactTerm> product;
    for (const ExactTerm& term : row.body.terms()) {
        if (term.monomial.degree() != 2 || term.coefficient.may_be_zero()) return std::nullopt;
        const bool is_square = term.monomial[0] == term.monomial[1];
        if (is_square != (sign * term.coefficient > 0) || (!is_square && product)) {
            return std::nullopt;
        }
        if (!is_square) product = term;
    }
    return row.body.size() > 1 ? product : std::nullopt;
}

}  // namespace

/// Turns Σ x² ≤ t·b into Σ x² ≤ t, where t is never negative, and other rows make each x zero when
/// the binary b is. Both hold at b = 0, so they have the same points. The tangents' perspectives
/// keep the relaxation as tight, while local solvers are rid of the cone's apex.
bool drop_switches_from_cones(Reduction& reduction) {
    ExactModel& model = reduction.model;
    std::optional<Switches> switches;
    bool changed = false;
    for (ExactRow& row : model.constraints) {
        const std::optional<ExactTerm> product = product_above_squares(row);
        if (!product) continue;
        const VariableId b = product->monomial[model.is_binary(product->monomial[0]) ? 0 : 1];
        const VariableId t = product->monomial.without(b)[0];
        if (!model.is_binary(b) || model.variables[t].bounds.lower < 0) continue;
        if (!switches) switches = find_switches(rounded(model));
        const auto is_switched = [&](const ExactTerm& term) {
            return term == *product || (*switches)[term.monomial[0]] == Polynomial(b);
        };
        if (!std::ranges::all_of(row.body.terms(), is_switched)) continue;
        std::vector<ExactTerm> terms = row.body.terms();
        std::ranges::find(terms, *product)->monomial = {t};
        row.body = ExactPolynomial(std::move(terms));
        changed = true;
    }
    return changed;
}

}  // namespace rltasl
