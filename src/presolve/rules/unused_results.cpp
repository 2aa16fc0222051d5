#include <algorithm>

#include "presolve/reduction.hpp"
#include "relations/continuous.hpp"

namespace rltasl {
namespace {

bool drop_outermost(Reduction& reduction) {
    ExactModel& model = reduction.model;
    if (model.relations.empty()) return false;
    const auto occurrences = find_occurrences(model);
    IndexedVector<VariableId, int> uses(model.variables.size(), 0);
    IndexedVector<VariableId, int> keeping_from_zero(model.variables.size(), 0);
    for (const Relation& relation : model.relations) {
        for (const VariableId j : relation.members) ++uses[j];
        const Univariate* f = relation.handler->as_function();
        if (f != nullptr && excludes_zero(*f)) ++keeping_from_zero[relation.members[1]];
    }
    const auto is_unused = [&](const Relation& relation) {
        const VariableId y = relation.members[0];
        const Univariate* f = relation.handler->as_function();
        if (f == nullptr || uses[y] > 1 || occurrences[y].in_objective ||
            !occurrences[y].rows.empty())
            return false;
        const VariableId x = relation.members[1];
        const Interval sources = model.variables[x].bounds;
        const Interval values = f->range(sources);
        if (values.is_empty() || intersection(values, model.variables[y].bounds) != values)
            return false;
        if (excludes_zero(*f) && sources.contains(0)) return --keeping_from_zero[x] > 0;
        return !is_partial_on(*f, sources);
    };
    return reduction.drop_relations(is_unused);
}

}  // namespace

/// Drops each relation y = f(x) whose y nothing uses or restricts, such as the logarithm of an
/// x·log x. The bounds of x keep it in the closure of the domain, so one relation stays to keep it
/// from a pole.
bool drop_unused_results(Reduction& reduction) {
    bool changed = false;
    while (drop_outermost(reduction)) {
        changed = true;
        if (reduction.deadline.reached()) break;
    }
    return changed;
}

}  // namespace rltasl
