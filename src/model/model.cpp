#include "model/model.hpp"

#include <algorithm>

#include "model/relation.hpp"

namespace rltasl {

Box Model::box() const {
    Box box;
    for (const Variable& variable : variables) box.push_back(variable.bounds);
    return box;
}

int Model::degree() const {
    int degree = objective.degree();
    for (const Constraint& row : constraints) degree = std::max(degree, row.body.degree());
    for (const Definition& definition : definitions) {
        degree = std::max(degree, definition.value.degree());
    }
    return degree;
}

bool Model::has_integers() const {
    return std::ranges::any_of(variables.items(), &Variable::is_integer);
}

bool Model::is_binary(VariableId variable) const {
    const Variable& v = variables[variable];
    return v.is_integer && v.bounds.lower >= 0 && v.bounds.upper <= 1;
}

IndexedVector<VariableId, bool> Model::nonlinear_variables() const {
    IndexedVector<VariableId, bool> nonlinear(variables.size(), false);
    const auto mark = [&](const Polynomial& polynomial) {
        for (const Term& term : polynomial.terms()) {
            if (term.monomial.degree() < 2) continue;
            for (const VariableId variable : term.monomial) nonlinear[variable] = true;
        }
    };
    mark(objective);
    for (const Constraint& row : constraints) mark(row.body);
    for (const Definition& definition : definitions) mark(definition.value);
    for (const auto& [handler, members] : relations) {
        if (handler->as_function() != nullptr) nonlinear[members[1]] = true;
    }
    return nonlinear;
}

}  // namespace rltasl
