#include "structure/definitions.hpp"

namespace rltasl {

LinearDefinitions::LinearDefinitions(const Model& model) : equations_(model.variables.size()) {
    for (const Constraint& row : model.constraints) {
        if (!row.sides.is_point() || row.body.degree() != 1) continue;
        for (const VariableId j : row.body.variables()) equations_[j].push_back(&row);
    }
}

std::vector<LinearForm> LinearDefinitions::of(VariableId j) const {
    std::vector<LinearForm> forms{{.terms = {{1, j}}}};
    for (const Constraint* row : equations_[j]) {
        const Inexactness& inexactness = row->body.inexactness();
        const auto ball = [&](double c) { return Ball(c, inexactness.relative * std::abs(c)); };
        const Ball pivot = ball(row->body.coefficient({j}));
        const Ball side = ball(row->sides.lower) - ball(row->body.constant());
        forms.push_back({(side + Ball(0, inexactness.absolute)) / pivot});
        LinearForm& form = forms.back();
        for (const auto& [coefficient, monomial] : row->body.terms()) {
            if (monomial.degree() == 0 || monomial[0] == j) continue;
            form.terms.emplace_back(-ball(coefficient) / pivot, monomial[0]);
        }
    }
    return forms;
}

}  // namespace rltasl
