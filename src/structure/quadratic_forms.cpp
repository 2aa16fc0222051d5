#include "structure/quadratic_forms.hpp"
#include <boost/pending/disjoint_sets.hpp>
#include <map>
#include "structure/squares.hpp"

namespace rltasl {

std::vector<ExactPolynomial> quadratic_components(const ExactPolynomial& polynomial) {
    const std::vector<VariableId> variables = polynomial.variables();
    const auto position = [&](VariableId j) {
        return std::ranges::lower_bound(variables, j) - variables.begin();
    };
    boost::disjoint_sets_with_storage<> sets(variables.size());
    for (const ExactTerm& term : polynomial.terms()) {
        if (term.monomial.degree() == 2) {
            sets.union_set(position(term.monomial[0]), position(term.monomial[1]));
        }
    }
    std::map<std::size_t, std::vector<ExactTerm>> groups;
    for (const ExactTerm& term : polynomial.terms()) {
        if (term.monomial.degree() == 2) {
            groups[sets.find_set(position(term.monomial[0]))].push_back(term);
        }
    }
    std::vector<ExactPolynomial> components;
    components.reserve(groups.size());
    for (auto& group : groups) components.emplace_back(std::move(group.second));
    return components;
}

bool is_convex_quadratic(const Model& model) {
    const auto is_convex = [](const Polynomial& polynomial, Interval sides) {
        return std::ranges::all_of(
            quadratic_components(ExactPolynomial(polynomial)), [&](const auto& component) {
                const SignedForm part(component, sides);
                const Monomial& first = component.terms().front().monomial;
                const bool is_square = component.size() == 1 && first[0] == first[1];
                return part.is_pressed_down && (is_square || rounded_squares(part.form));
            });
    };
    return model.degree() <= 2 && is_convex(model.objective, kObjectiveSides) &&
           std::ranges::all_of(model.constraints, [&](const Constraint& row) {
               return is_convex(row.body, row.sides);
           });
}

}  // namespace rltasl
