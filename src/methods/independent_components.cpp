#include "methods/independent_components.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

#include "presolve/reduction.hpp"

namespace rltasl {
namespace {

/// For each variable, the number of its component.
IndexedVector<VariableId, int> label_components(const ExactModel& model) {
    boost::disjoint_sets_with_storage<> sets(model.variables.size());
    const auto join = [&](const auto& variables) {
        for (const VariableId j : variables) sets.union_set(index(j), index(*variables.begin()));
    };
    for (const ExactTerm& term : model.objective.body.terms()) join(term.monomial);
    for (const ExactRow& row : model.constraints) join(row.body.variables());
    for (const Relation& relation : model.relations) join(relation.members);

    const auto occurrences = find_occurrences(model);
    std::vector<int> label_of_set(model.variables.size(), -1);
    int count = 0;
    for (const VariableId j : model.variables.ids()) {
        int& label = label_of_set[sets.find_set(index(j))];
        if (label < 0 && (occurrences[j].in_product || model.variables[j].is_integer))
            label = count++;
    }
    IndexedVector<VariableId, int> labels;
    for (const VariableId j : model.variables.ids()) {
        labels.push_back(std::max(0, label_of_set[sets.find_set(index(j))]));
    }
    return labels;
}

}  // namespace

std::vector<Component> independent_components(const ExactModel& model) {
    const IndexedVector<VariableId, int> labels = label_components(model);
    if (labels.empty() || std::ranges::max(labels.items()) == 0) return {};
    std::vector<Component> components(std::ranges::max(labels.items()) + 1);
    IndexedVector<VariableId, VariableId> numbers;
    for (const VariableId j : labels.ids()) {
        components[labels[j]].variables.push_back(j);
        numbers.push_back(components[labels[j]].model.variables.push_back(model.variables[j]));
    }

    const auto label_of = [&](const auto& variables) {
        return variables.begin() == variables.end() ? 0 : labels[*variables.begin()];
    };
    std::vector<std::vector<ExactTerm>> objectives(components.size());
    for (const ExactTerm& term : model.objective.body.terms()) {
        objectives[label_of(term.monomial)].push_back(term);
    }
    for (std::size_t k = 0; k < components.size(); ++k) {
        components[k].model.objective.body = renumbered(ExactPolynomial(objectives[k]), numbers);
    }
    components[0].model.objective.error = model.objective.error;
    for (const ExactRow& row : model.constraints) {
        components[label_of(row.body.variables())].model.constraints.push_back(
            {renumbered(row.body, numbers), row.sides, row.name, row.error});
    }
    for (Relation relation : model.relations) {
        ExactModel& own = components[label_of(relation.members)].model;
        for (VariableId& j : relation.members) j = numbers[j];
        own.relations.push_back(std::move(relation));
    }
    std::ranges::stable_sort(components, {}, [](const Component& c) { return c.variables.size(); });
    return components;
}

}  // namespace rltasl
