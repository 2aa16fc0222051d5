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

double data_error(Interval sides, const Inexactness& inexactness) {
    // Far above the rounding of a double, and far below any `feastol` that an LP can meet.
    constexpr double kAbsoluteError = 1e-11;
    constexpr double kRelativeError = 1e-13;
    constexpr double kLargestDoubt = 1e-9;  // More would weaken every bound, and so is leeway.
    const auto size = [](double side) { return std::isinf(side) ? kInfinity : std::abs(side); };
    const double smaller = std::min(size(sides.lower), size(sides.upper));
    return kAbsoluteError + (std::isinf(smaller) ? 0 : kRelativeError * smaller) +
           std::min(inexactness.doubt, kLargestDoubt);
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
