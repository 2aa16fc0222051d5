#include "model/feasibility.hpp"

#include <algorithm>

#include "model/relation.hpp"

namespace rltasl {

double violation(double value, Interval sides) {
    if (!std::isfinite(value)) return kInfinity;
    if (value < sides.lower) return (sides.lower - value) / std::max(1.0, std::abs(sides.lower));
    if (value > sides.upper) return (value - sides.upper) / std::max(1.0, std::abs(sides.upper));
    return 0;
}

double data_error(Interval sides, const Inexactness& inexactness, bool is_feasible) {
    // Far above the rounding of a double, and far below any `feastol` that an LP can meet.
    constexpr double kAbsoluteError = 1e-11;
    constexpr double kRelativeError = 1e-13;
    constexpr double kLargestDoubt = 1e-9;  // More would weaken every bound, and so is leeway.
    const auto size = [](double side) { return std::isinf(side) ? kInfinity : std::abs(side); };
    const double smaller = std::min(size(sides.lower), size(sides.upper));
    const double side = std::isinf(smaller) ? 0 : smaller;
    return (is_feasible ? kDataBlur * side : kAbsoluteError + kRelativeError * side) +
           std::min(inexactness.doubt, kLargestDoubt);
}

Interval whole_range(Interval bounds) {
    const auto settled = [](double bound) {
        const double whole = std::round(bound);
        return std::abs(bound - whole) <= kDataBlur * std::abs(bound) ? whole : bound;
    };
    return {std::ceil(settled(bounds.lower)), std::floor(settled(bounds.upper))};
}

IndexedVector<VariableId, bool> find_fine_variables(const Model& model) {
    constexpr double kFaint = 1e-4;  // The engines' tolerances leave it three digits.
    const auto is_faint = [](double datum) { return datum != 0 && std::abs(datum) < kFaint; };
    IndexedVector<VariableId, bool> is_fine(model.variables.size(), false);
    for (const auto& [body, sides, name] : model.constraints) {
        const double side = std::min(std::abs(sides.lower), std::abs(sides.upper));
        const auto faint_terms = std::ranges::count_if(body.terms(), is_faint, &Term::coefficient);
        if (body.degree() < 2 || side >= kFaint || body.size() - faint_terms != 1) continue;
        if (side == 0 && faint_terms == 0) continue;
        for (const VariableId j : body.variables()) is_fine[j] = true;
    }
    return is_fine;
}

bool is_integral(const Model& model, const Point& point) {
    for (const VariableId j : point.ids()) {
        if (model.variables[j].is_integer && !is_whole(point[j])) return false;
    }
    return true;
}

bool rows_seem_to_hold(const Model& model, const Point& point, double tolerance) {
    const auto row_holds = [&](const Constraint& row) {
        return violation(row.body.value(point), row.sides) <= tolerance;
    };
    const auto relation_holds = [&](const Relation& relation) {
        return relation.handler->holds(relation.members, point, tolerance);
    };
    return std::ranges::all_of(model.constraints, row_holds) &&
           std::ranges::all_of(model.relations, relation_holds);
}

}  // namespace rltasl
