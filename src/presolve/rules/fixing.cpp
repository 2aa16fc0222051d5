#include <algorithm>
#include <utility>
#include "presolve/reduction.hpp"
#include "presolve/rules/freedom.hpp"

namespace rltasl {
namespace {

Freedom freedom_of_linear(const ExactModel& model, VariableId j, const Occurrences& own) {
    const Number cost = model.objective.body.coefficient({j});
    Freedom freedom{cost >= 0, cost <= 0};
    for (const int i : own.rows) {
        const ExactRow& row = model.constraints[i];
        const Interval sides = row.body.coefficient({j}) > 0 ? row.sides : -row.sides;
        freedom.may_fall &= std::isinf(sides.lower);
        freedom.may_rise &= std::isinf(sides.upper);
    }
    return freedom;
}

}  // namespace

/// Substitutes out fixed variables, nearly fixed ones, and linear ones that nothing keeps from
/// their best bound.
bool fix_variables(Reduction& reduction) {
    // Propagation leaves a range this narrow, relatively, where the rows allow one value.
    constexpr double kThin = 1e-12;
    const ExactModel& model = reduction.model;
    const auto occurrences = find_occurrences(model);
    Point leverages;
    std::vector<ExactDefinition> definitions;
    for (const VariableId j : model.variables.ids()) {
        if (!reduction.is_removable(j)) continue;
        const Interval bounds = model.variables[j].bounds;
        const std::optional<double> best =
            occurrences[j].in_product ? std::nullopt
                                      : freedom_of_linear(model, j, occurrences[j]).best_in(bounds);
        if (best || bounds.is_point()) {
            definitions.push_back({j, Number::datum(best.value_or(bounds.lower))});
        } else if (bounds.is_finite() && bounds.width() <= kThin * bounds.magnitude() &&
                   !model.variables[j].is_integer) {
            if (leverages.empty()) leverages = find_leverages(model);
            if (bounds.width() * leverages[j] > kLargestCharge) continue;
            const double value = shortest_in(bounds);
            const double error = std::max(bounds.upper - value, value - bounds.lower);
            definitions.push_back({j, Number(value), round_up(error)});
        }
    }
    return reduction.eliminate(std::move(definitions));
}

}  // namespace rltasl
