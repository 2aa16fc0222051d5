#include <utility>
#include "presolve/reduction.hpp"

namespace rltasl {

/// Substitutes out each variable that a linear equation holds alone.
bool solve_singleton_equations(Reduction& reduction) {
    ExactModel& model = reduction.model;
    IndexedVector<VariableId, bool> is_solved(model.variables.size(), false);
    std::vector<ExactDefinition> definitions;
    std::erase_if(model.constraints, [&](const ExactRow& row) {
        if (!row.sides.is_point() || row.error > 0 || row.body.degree() != 1 ||
            row.body.variable_terms().size() != 1) {
            return false;
        }
        const auto& [coefficient, monomial] = row.body.terms().back();
        const VariableId j = monomial[0];
        if (is_solved[j] || !reduction.is_removable(j) || coefficient.may_be_zero()) return false;
        const Variable& variable = model.variables[j];
        const Number value = row.net(row.sides.lower) / coefficient;
        // A value that the variable cannot take is left to propagation, which allows for doubt.
        const bool is_allowed = value.is_finite() && value >= variable.bounds.lower &&
                                value <= variable.bounds.upper &&
                                (!variable.is_integer || value.is_whole());
        if (is_allowed) definitions.push_back({j, value});
        is_solved[j] = is_allowed;
        return is_allowed;
    });
    return reduction.eliminate(std::move(definitions));
}

}  // namespace rltasl
