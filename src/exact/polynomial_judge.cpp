#include "exact/polynomial_judge.hpp"

#include <algorithm>

#include "model/feasibility.hpp"

namespace rltasl {
namespace {

bool relations_hold(const ExactModel& model, const Point& point, double tolerance) {
    return std::ranges::all_of(model.relations, [&](const Relation& relation) {
        return relation.handler->holds(relation.members, point, tolerance);
    });
}

double sharp_value(const ExactPolynomial& polynomial, const Point& point) {
    const Ball rough = polynomial.estimate(point).value;
    return is_sharp(rough.enclosure()) ? rough.nearest() : polynomial.value(point).nearest();
}

std::optional<Residual> residual_of(const ExactRow& row, const Point& point) {
    std::optional<Residual> residual = decided_residual(row.body.estimate(point).value, row.sides);
    if (!residual) residual = decided_residual(row.body.value(point), row.sides);
    if (residual)
        residual->room = {residual->room.lower - row.error, residual->room.upper + row.error};
    return residual;
}

/// Of y − f(x) = 0, which holds if y is as near as the C library can tell.
std::optional<Residual> residual_of(const Relation& function, const Point& point) {
    const double y = point[function.members[0]];
    const double x = point[function.members[1]];
    const Interval values = function.handler->as_function()->range({x, x});
    if (values.is_empty() || !values.is_finite()) return std::nullopt;
    return Residual{{values.lower - y, values.upper - y}, values.clamp(y)};
}

Linearisation linearised(const ExactPolynomial& polynomial, const Point& point, SlopeSum& slopes) {
    double doubt = 0;
    for (const auto& [coefficient, monomial] : polynomial.terms()) {
        doubt += coefficient.doubt() * std::abs(monomial.value(point));
        for (const VariableId j : monomial)
            slopes.add(index(j), coefficient.nearest() * monomial.without(j).value(point));
    }
    return {slopes.take(), doubt};
}

}  // namespace

PolynomialJudge::PolynomialJudge(const ExactModel& model) : model_(model) {
    for (const ExactDefinition& definition : model.definitions) {
        if (definition.function) {
            functions_.push_back(definition.relation());
        } else {
            definitions_.push_back({definition.residual(), {0, 0}});
        }
    }
    std::ranges::copy_if(model.relations, std::back_inserter(functions_),
                         [](const Relation& r) { return r.handler->as_function() != nullptr; });
}

std::optional<std::vector<Residual>> PolynomialJudge::residuals(const Point& point) const {
    std::vector<Residual> residuals;
    const auto add = [&](const auto& row) {
        const std::optional<Residual> residual = residual_of(row, point);
        if (residual) residuals.push_back(*residual);
        return residual.has_value();
    };
    if (std::ranges::all_of(model_.constraints, add) && std::ranges::all_of(definitions_, add) &&
        std::ranges::all_of(functions_, add)) {
        return residuals;
    }
    return std::nullopt;
}

std::optional<double> PolynomialJudge::objective(const Point& point) const {
    const double value = sharp_value(model_.objective.body, point);
    return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::vector<Linearisation> PolynomialJudge::jacobian(const Point& point) const {
    SlopeSum slopes(point.size());
    std::vector<Linearisation> rows;
    for (const std::vector<ExactRow>* group : {&model_.constraints, &definitions_}) {
        for (const ExactRow& row : *group) rows.push_back(linearised(row.body, point, slopes));
    }
    for (const auto& [handler, members] : functions_) {
        slopes.add(index(members[0]), 1);
        slopes.add(index(members[1]), -handler->as_function()->jet(point[members[1]]).slope);
        rows.push_back({slopes.take()});
    }
    return rows;
}

Linearisation PolynomialJudge::gradient(const Point& point) const {
    SlopeSum slopes(point.size());
    return linearised(model_.objective.body, point, slopes);
}

void recompute_definitions(const ExactModel& model, Point& point) {
    for (const ExactDefinition& definition : model.definitions) {
        double value = sharp_value(definition.value, point);
        if (definition.divisor) value /= sharp_value(*definition.divisor, point);
        point[definition.variable] =
            definition.function ? definition.function->value(value) : value;
    }
}

bool is_plausible(const ExactModel& model, const Point& point, double tolerance) {
    const auto may_hold = [&](const ExactRow& row) {
        // Auxiliary variables are rounded, which the model as written knows nothing of.
        const auto [value, mass] = row.body.estimate(point);
        const Interval range =
            Ball(value.centre, value.radius + row.body.degree() * kDataBlur * mass).enclosure();
        return violation(range.clamp(row.sides.clamp(value.nearest())), row.sides) <= tolerance;
    };
    return std::ranges::all_of(model.constraints, may_hold) &&
           relations_hold(model, point, tolerance);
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
