#include <algorithm>

#include "presolve/reduction.hpp"
#include "relations/univariate.hpp"

namespace rltasl {
namespace {

bool drop_outermost(Reduction& reduction) {
    ExactModel& model = reduction.model;
    if (model.relations.empty()) return false;
    const auto occurrences = find_occurrences(model);
    IndexedVector<VariableId, int> uses(model.variables.size(), 0);
    for (const Relation& relation : model.relations) {
        for (const VariableId j : relation.members) ++uses[j];
    }
    const auto is_unused = [&](const Relation& relation) {
        const VariableId y = relation.members[0];
        const Univariate* f = relation.handler->as_function();
        if (f == nullptr || uses[y] > 1 || occurrences[y].in_objective ||
            !occurrences[y].rows.empty())
            return false;
        const Interval values = f->range(model.variables[relation.members[1]].bounds);
        return !values.is_empty() && intersection(values, model.variables[y].bounds) == values;
    };
    return reduction.drop_relations(is_unused);
}

}  // namespace

/// Drops each relation y = f(x) whose y nothing uses or restricts, such as the logarithm of an
/// x·log x. The bounds of x keep it in the domain.
bool drop_unused_results(Reduction& reduction) {
    bool changed = false;
    while (drop_outermost(reduction)) changed = true;
    return changed;
}

}  // namespace rltasl
