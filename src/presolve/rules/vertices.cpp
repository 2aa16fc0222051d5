#include <utility>
#include "presolve/reduction.hpp"

namespace rltasl {

/// Makes a binary of each variable in no constraint along which the objective is concave.
bool move_to_vertices(Reduction& reduction) {
    if (reduction.plan.keeps_all_optima) return false;
    ExactModel& model = reduction.model;
    const auto occurrences = find_occurrences(model);
    IndexedVector<VariableId, bool> is_concave(model.variables.size(), true);
    for (const ExactTerm& term : model.objective.body.terms()) {
        const bool is_concave_square = term.monomial.degree() == 2 && term.coefficient < 0;
        term.monomial.for_each_power([&](VariableId j, int exponent) {
            if (exponent > 1 && !is_concave_square) is_concave[j] = false;
        });
    }
    std::vector<ExactDefinition> definitions;
    bool changed = false;
    for (const VariableId j : occurrences.ids()) {
        const Interval bounds = model.variables[j].bounds;
        if (!is_concave[j] || !occurrences[j].in_product || !occurrences[j].rows.empty()) continue;
        if (!bounds.is_finite() || model.is_binary(j) || !reduction.is_removable(j)) continue;
        std::optional<PresolveProof>& proof = reduction.proof;
        if (proof && !proof->may_move_to_vertex(j, bounds)) continue;
        if (bounds == Interval{0, 1}) {
            if (proof) proof->root().make_binary(j);
            model.variables[j].is_integer = true;
        } else {
            // Shifting a product of many variables would expand it into all its divisors, and
            // shifting far would cancel digits.
            constexpr int kHighestDegree = 4;  // Up to 16 divisors.
            constexpr double kFarthest = 1e3;  // Six digits in a product of two.
            if ((bounds.lower != 0 && model.objective.body.degree() > kHighestDegree) ||
                bounds.magnitude() > kFarthest) {
                continue;
            }
            const VariableId b = model.variables.push_back({.bounds = {0, 1}, .is_integer = true});
            if (proof) proof->note_equation(proof->root().move_to_vertex(j, bounds, b));
            const Number lower = bounds.lower;
            definitions.push_back({j, lower + (bounds.upper - lower) * ExactPolynomial(b)});
        }
        changed = true;
    }
    reduction.eliminate(std::move(definitions));
    return changed;
}

}  // namespace rltasl
