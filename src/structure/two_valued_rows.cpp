#include "structure/two_valued_rows.hpp"

#include <algorithm>
#include <cmath>

namespace rltasl {

std::optional<Constraint> as_quadratic_equation(
    const Model& model, const Constraint& row,
    const IndexedVector<VariableId, bool>& is_nonlinear) {
    constexpr int kLongest = 4;       // The square then has at most ten products.
    constexpr double kLargest = 100;  // So that the arithmetic is exact.
    const auto is_small_and_whole = [](double x) {
        return x == std::round(x) && std::abs(x) <= kLargest;
    };
    const auto is_integral = [&](const Term& term) {
        return term.monomial.degree() == 1 && is_small_and_whole(term.coefficient) &&
               model.variables[term.monomial[0]].is_integer && is_nonlinear[term.monomial[0]];
    };
    const auto [lower, upper] = row.sides;
    if (row.body.size() > kLongest || !row.body.inexactness().is_exact() ||
        !is_small_and_whole(lower) || upper != lower + 1 ||
        !std::ranges::all_of(row.body.terms(), is_integral)) {
        return std::nullopt;
    }
    return Constraint{(row.body - lower) * (row.body - upper), {0, 0}};
}

}  // namespace rltasl
