#include "domain/rows.hpp"

#include <algorithm>

#include "domain/domain.hpp"
#include "model/feasibility.hpp"

namespace rltasl {

DomainRows::DomainRows(const Model& model, int longest)
    : model(model), occurrences(model.variables.size()), is_fine(find_fine_variables(model)) {
    const auto is_short = [&](const Polynomial& body) {
        const auto is_product = [](const Term& term) { return term.monomial.degree() > 1; };
        return std::ranges::count_if(body.terms(), is_product) <= longest;
    };
    const auto note = [&](VariableId j, double slope) {
        occurrences[j].push_back({static_cast<int>(rows.size()) - 1, slope});
    };
    const auto add = [&](const Polynomial& body, Interval sides, int source) {
        rows.push_back({IntervalSum(body), sides, source});
        if (body.degree() > 1) {
            for (const VariableId j : body.variables()) note(j, 0);
            return;
        }
        rows.back().constant = body.constant();
        for (const auto& [coefficient, monomial] : body.terms()) {
            if (monomial.degree() == 0) continue;
            rows.back().slopes.push_back({monomial[0], coefficient});
            note(monomial[0], coefficient);
        }
    };
    add(is_short(model.objective) ? model.objective : Polynomial{}, {}, Reason::kObjective);
    int source = 0;
    for (const Constraint& row : model.constraints) {
        if (is_short(row.body)) add(row.body, row.sides, source);
        ++source;
    }
    for (const Relation& relation : model.relations) {
        rows.push_back({IntervalSum({}), {}, source++, &relation});
        for (const VariableId j : relation.members) note(j, 0);
    }
    for (const Row& row : rows) work_per_pass += row.work_per_visit();
}

Work DomainRows::Row::work_per_visit() const {
    // Estimates: a term takes a few interval operations, and a relation some calls of a function.
    constexpr Work kWorkPerRow = 0.05;
    constexpr Work kWorkPerTerm = 0.02;
    constexpr Work kWorkPerRelation = 0.3;
    return kWorkPerRow + (relation != nullptr ? kWorkPerRelation : kWorkPerTerm * body.size());
}

}  // namespace rltasl
