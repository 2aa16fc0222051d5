#include <utility>
#include "presolve/reduction.hpp"

namespace rltasl {

/// Uses linear equations in two variables to substitute out one of them.
bool aggregate_variables(Reduction& reduction) {
    // A substitution may change the scale of a coefficient by three digits at most.
    constexpr double kLeastSlope = 1e-3;
    constexpr double kLargestSlope = 1e3;
    ExactModel& model = reduction.model;
    const auto occurrences = find_occurrences(model);
    Point leverages;
    IndexedVector<VariableId, bool> is_touched(model.variables.size(), false);
    std::vector<ExactDefinition> definitions;
    for (ExactRow& row : model.constraints) {
        const std::span<const ExactTerm> terms = row.body.variable_terms();
        if (!row.sides.is_point() || row.body.degree() != 1 || terms.size() != 2) continue;
        for (const int first : {0, 1}) {
            const ExactTerm& own = terms[first];
            const ExactTerm& other = terms[1 - first];
            const VariableId x = own.monomial[0];
            const VariableId y = other.monomial[0];
            if (is_touched[x] || is_touched[y] || !reduction.is_removable(x)) continue;
            const Number slope = -other.coefficient / own.coefficient;
            const Number offset = row.net(row.sides.lower) / own.coefficient;
            const double steepness = std::abs(slope.nearest());
            if (steepness < kLeastSlope || steepness > kLargestSlope || slope.may_be_zero()) {
                continue;
            }
            // Products would expand.
            if ((occurrences[x].in_product && !offset.is_zero()) || !offset.is_finite()) continue;
            const double error = error_of_solving(row, own.coefficient);
            const bool stays_integer =
                model.variables[y].is_integer && (slope == 1 || slope == -1) && offset.is_whole();
            if (model.variables[x].is_integer && !stays_integer) continue;
            if (error > 0 && leverages.empty()) leverages = find_leverages(model);
            if (error > 0 && error * leverages[x] > kLargestCharge) continue;

            // The row now holds x's bounds. Eliminating x charges it as it does the others.
            row = {x, model.variables[x].bounds, row.name, 0, row.fact};
            is_touched[x] = is_touched[y] = true;
            definitions.push_back({x, slope * ExactPolynomial(y) + offset, error});
            break;
        }
    }
    return reduction.eliminate(std::move(definitions));
}

}  // namespace rltasl
