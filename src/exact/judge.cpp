#include "exact/judge.hpp"

#include <algorithm>

#include "model/feasibility.hpp"
#include "model/relation.hpp"

namespace rltasl {
namespace {

bool relations_hold(const ExactModel& model, const Point& point, double tolerance) {
    return std::ranges::all_of(model.relations, [&](const Relation& relation) {
        return relation.handler->holds(relation.members, point, tolerance);
    });
}

double sharp_value(const ExactPolynomial& polynomial, const Point& point) {
    const Ball rough = polynomial.estimate(point).value;
    return is_sharp(rough) ? rough.nearest() : polynomial.value(point).nearest();
}

std::optional<Assessment> assess(const ExactModel& model, const Point& point, double tolerance) {
    double worst = 0;
    for (const VariableId j : point.ids()) {  // A defined variable may have left its bounds.
        worst = std::max(worst, violation(point[j], model.variables[j].bounds));
    }
    for (const ExactRow& row : model.constraints) {
        const auto decided =
            decided_violation(row.body.estimate(point).value, row.sides, tolerance);
        worst = std::max(
            worst, decided ? *decided : violation(row.body.value(point).nearest(), row.sides));
    }
    if (worst > tolerance) return std::nullopt;
    const double objective = sharp_value(model.objective.body, point);
    if (!std::isfinite(objective)) return std::nullopt;
    return Assessment{objective, worst};
}

}  // namespace

Judge judge_of(const ExactModel& model) {
    return
        [&model](const Point& point, double tolerance) { return assess(model, point, tolerance); };
}

void recompute_definitions(const ExactModel& model, Point& point) {
    for (const ExactDefinition& definition : model.definitions) {
        double value = sharp_value(definition.value, point);
        if (definition.divisor) value /= sharp_value(*definition.divisor, point);
        point[definition.variable] =
            definition.function ? definition.function->value(value) : value;
    }
}

std::optional<Point> plausible_point(const ExactModel& model, Point candidate, double tolerance) {
    for (const VariableId j : model.variables.ids()) {
        const Variable& variable = model.variables[j];
        double& x = candidate[j];
        x = variable.bounds.clamp(x);
        if (variable.is_integer) x = std::round(x) + 0.0;  // Never -0.
        if (violation(x, variable.bounds) > tolerance) return std::nullopt;
    }
    recompute_definitions(model, candidate);
    const auto may_hold = [&](const ExactRow& row) {
        // Auxiliary variables are rounded, which the model as written knows nothing of.
        const auto [value, mass] = row.body.estimate(candidate);
        const Interval range =
            Ball(value.centre, value.radius + row.body.degree() * kDataBlur * mass).enclosure();
        return violation(range.clamp(row.sides.clamp(value.nearest())), row.sides) <= tolerance;
    };
    if (!std::ranges::all_of(model.constraints, may_hold)) return std::nullopt;
    if (!relations_hold(model, candidate, tolerance)) return std::nullopt;
    return candidate;
}

std::optional<double> decided_violation(const Ball& value, Interval sides, double tolerance) {
    const Interval range = value.enclosure();
    const double most = std::max(violation(range.lower, sides), violation(range.upper, sides));
    if (most <= tolerance) return most;
    const double least = violation(range.clamp(sides.clamp(value.nearest())), sides);
    return range.is_finite() && least > tolerance ? std::optional(least) : std::nullopt;
}

bool is_sharp(const Ball& value) {
    constexpr double kDigits = 1e-13;  // A tenth of the gap that counts as rounding.
    return std::isfinite(value.centre) && value.radius <= kDigits * std::abs(value.centre);
}

double bound_at(const ExactModel& model, const Point& point) {
    const auto holds = [&](const ExactRow& row) {
        const Number value = row.body.value(point);
        return !value.is_finite() ||
               (value + row.error >= row.sides.lower && value - row.error <= row.sides.upper);
    };
    if (!std::ranges::all_of(model.constraints, holds) || !relations_hold(model, point, 0)) {
        return kInfinity;
    }
    const Number value = model.objective.body.value(point) - model.objective.error;
    return value.is_finite() ? value.enclosure().lower : -kInfinity;
}

}  // namespace rltasl
