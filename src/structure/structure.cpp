#include "structure/structure.hpp"
#include <algorithm>
#include <set>
#include "structure/two_valued_rows.hpp"

namespace rltasl {

Structure structure_of(const Model& model) {
    Structure structure;
    const auto is_nonlinear = model.nonlinear_variables();
    for (const VariableId j : model.variables.ids()) {
        const Variable& variable = model.variables[j];
        structure.is_bounded &= variable.bounds.is_finite();
        structure.nonlinear_count += is_nonlinear[j] ? 1 : 0;
        structure.linear_count += is_nonlinear[j] ? 0 : 1;
        structure.linear_integer_count += !is_nonlinear[j] && variable.is_integer ? 1 : 0;
    }
    for (const Constraint& row : model.constraints) {
        structure.two_valued_rows += as_quadratic_equation(model, row, is_nonlinear) ? 1 : 0;
    }
    return structure;
}

double pair_density(const Model& model, int nonlinear_count) {
    std::set<std::pair<VariableId, VariableId>> pairs;
    const auto add = [&](const Polynomial& polynomial) {
        // Many short rows, as in packing, say little that a moment matrix could add up.
        constexpr int kMargin = 4;  // So that one or two products are short in any model.
        const auto is_cross = [](const Term& term) {
            return term.monomial.degree() == 2 && term.monomial[0] != term.monomial[1];
        };
        if (polynomial.degree() <= 2 &&
            2 * std::ranges::count_if(polynomial.terms(), is_cross) < nonlinear_count + kMargin) {
            return;
        }
        for (const Term& term : polynomial.terms()) {
            for (int a = 0; a < term.monomial.degree(); ++a) {
                for (int b = 0; b < a; ++b) {
                    if (term.monomial[a] != term.monomial[b]) {
                        pairs.emplace(term.monomial[a], term.monomial[b]);
                    }
                }
            }
        }
    };
    add(model.objective);
    for (const Constraint& row : model.constraints) add(row.body);
    return 2.0 * static_cast<double>(pairs.size()) /
           std::max(1, nonlinear_count * (nonlinear_count - 1));
}

}  // namespace rltasl
