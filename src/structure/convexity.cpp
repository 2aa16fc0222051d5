#include "structure/convexity.hpp"

#include <algorithm>

namespace rltasl {
namespace {

bool is_non_negative(const Model& model, const Monomial& monomial) {
    return std::ranges::all_of(monomial,
                               [&](VariableId j) { return model.variables[j].bounds.lower >= 0; });
}

/// Reads `squares` ≤ c·u·v.
std::optional<Cone> as_plain_cone(const Polynomial& squares, const Term& product) {
    if (product.monomial.degree() != 2) return std::nullopt;
    const double root = std::sqrt(product.coefficient);
    Cone cone{.constant = squares.constant(),
              .squares = {},
              .u = root * Polynomial(product.monomial[0]),
              .v = root * Polynomial(product.monomial[1])};
    for (const auto& [coefficient, monomial] : squares.terms()) {
        if (monomial.degree() == 0) continue;
        if (monomial.degree() != 2 || monomial[0] != monomial[1]) return std::nullopt;
        cone.squares.emplace_back(coefficient, monomial[0]);
    }
    return cone;
}

/// Reads x·(a·y + b·z) ≤ c·y·z, in which z may be 1. It bounds x by a harmonic mean, as in the
/// delay of a queue, and is the cone a·b·x² ≤ (c·y − b·x)(c·z − a·x).
std::optional<Cone> as_harmonic_cone(const Model& model, const Switches& switches,
                                     const Polynomial& left, const Term& product) {
    if (left.size() != 2 || left.degree() != 2 || product.monomial.degree() == 0)
        return std::nullopt;
    const VariableId y = product.monomial[0];
    const Monomial z = product.monomial.without(y);
    for (const VariableId x : left.terms().back().monomial) {
        const double a = left.coefficient({x, y});
        const double b = left.coefficient(z * Monomial{x});
        if (a == 0 || b == 0 || z == Monomial{y} || product.monomial.exponent(x) > 0) continue;
        // At y = z = 0 the row holds for every x, and the cone only for 0.
        const auto rules_that_out = [&](VariableId j) {
            return model.variables[j].bounds.lower > 0 || switches[x] == Polynomial(j);
        };
        if (z.degree() == 1 && std::ranges::none_of(product.monomial, rules_that_out)) continue;
        if (!is_non_negative(model, {x})) continue;
        const double c = product.coefficient;
        return Cone{.constant = 0,
                    .squares = {{a * b, x}},
                    .u = c * Polynomial(y) - b * Polynomial(x),
                    .v = Polynomial({{c, z}, {-a, {x}}})};
    }
    return std::nullopt;
}

/// Reads the row's upper side if `sign` is 1, and otherwise its lower.
std::optional<Cone> as_cone(const Model& model, const Switches& switches, const Constraint& row,
                            double sign) {
    const double side = sign > 0 ? row.sides.upper : row.sides.lower;
    if (row.body.degree() != 2 || std::isinf(side)) return std::nullopt;
    const Polynomial excess = sign > 0 ? row.body - side : side - row.body;
    std::vector<Term> left;
    std::vector<Term> right;
    for (const auto& [coefficient, monomial] : excess.terms()) {
        (coefficient > 0 ? left : right).push_back({std::abs(coefficient), monomial});
    }
    if (left.empty() || right.size() != 1 || !is_non_negative(model, right[0].monomial)) {
        return std::nullopt;
    }
    const Polynomial sum(std::move(left));
    const double error = row.body.inexactness().absolute;
    if (auto cone = as_plain_cone(sum, right[0])) {
        cone->slack = round_up(std::sqrt(error));
        return cone;
    }
    return error > 0 ? std::nullopt : as_harmonic_cone(model, switches, sum, right[0]);
}

}  // namespace

Switches find_switches(const Model& model) {
    Switches switches(model.variables.size());
    for (const Constraint& row : model.constraints) {
        if (row.body.degree() != 1 || row.body.size() != 2 || row.body.constant() != 0) continue;
        for (const int first : {0, 1}) {
            const Term& x = row.body.terms()[first];
            const Term& b = row.body.terms()[1 - first];
            if (!model.is_binary(b.monomial[0]) ||
                model.variables[x.monomial[0]].bounds.lower < 0) {
                continue;
            }
            const double side = x.coefficient > 0 ? row.sides.upper : row.sides.lower;
            if (row.body.inexactness().absolute > 0) continue;
            if (side == 0) {
                switches[x.monomial[0]] = Polynomial(b.monomial[0]);
            } else if (side == b.coefficient && row.body.inexactness().is_exact()) {
                switches[x.monomial[0]] = 1.0 - Polynomial(b.monomial[0]);
            }
        }
    }
    return switches;
}

Point break_even_values(const Model& model) {
    const Switches switches = find_switches(model);
    Point values(switches.size(), 0.0);
    for (const VariableId x : switches.ids()) {
        const double curvature = model.objective.coefficient({x, x});
        if (!switches[x] || curvature <= 0) continue;
        const auto& [sign, binary] = switches[x]->terms().back();
        values[x] =
            std::sqrt(std::max(0.0, sign * model.objective.coefficient(binary)) / curvature);
    }
    return values;
}

std::vector<std::optional<Cone>> find_cones(const Model& model) {
    const Switches switches = find_switches(model);
    std::vector<std::optional<Cone>> cones;
    cones.reserve(model.constraints.size());
    for (const Constraint& row : model.constraints) {
        std::optional<Cone>& cone = cones.emplace_back(as_cone(model, switches, row, 1));
        if (!cone) cone = as_cone(model, switches, row, -1);
    }
    return cones;
}

IndexedVector<ColumnId, Need> needs_of(const LiftedModel& lifted) {
    const Lifting& lifting = lifted.lifting;
    IndexedVector<ColumnId, Need> needs(lifting.size(), Need::kNothing);
    const auto note = [&](const LiftedPolynomial& function, Interval sides) {
        const bool is_quadratic = lifting.monomial(function.columns().back()).degree() == 2;
        for (int k = 0; k < function.size(); ++k) {
            const ColumnId column = function.columns()[k];
            if (!lifting.is_product(column)) continue;
            const bool is_pressed_down =
                std::isinf(function.coefficients()[k] > 0 ? sides.lower : sides.upper);
            const bool is_convex =
                is_quadratic && lifting.factors(column).size() == 1 && is_pressed_down;
            needs[column] =
                std::max(needs[column], is_convex ? Need::kTangents : Need::kBoundFactors);
        }
    };
    note(lifted.objective, {-kInfinity, 0});
    const std::vector<std::optional<Cone>> cones = find_cones(lifted.model);
    for (std::size_t i = 0; i < lifted.rows.size(); ++i) {
        const Constraint& row = lifted.model.constraints[i];
        // A cone in two variables is better served by McCormick's inequalities and its cuts
        // together.
        const std::optional<Cone>& cone = cones[i];
        if (!cone || cone->squares.empty() || row.sides.is_finite())
            note(lifted.rows[i], row.sides);
    }
    return needs;
}

std::vector<VariableId> nonconvex_variables(const LiftedModel& lifted) {
    const auto& needs = lifted.analysis.of<needs_of>();
    IndexedVector<VariableId, bool> is_nonconvex(lifted.lifting.variable_count(), false);
    for (const ColumnId column : needs.ids()) {
        if (needs[column] != Need::kBoundFactors) continue;
        for (const VariableId j : lifted.lifting.monomial(column)) is_nonconvex[j] = true;
    }
    for (const Graph& graph : lifted.graphs) {
        if (!graph.is_convex_on(lifted.model.variables[graph.x].bounds))
            is_nonconvex[graph.x] = true;
    }
    std::vector<VariableId> variables = lifted.nonlinear_variables;
    std::erase_if(variables, [&](VariableId j) { return !is_nonconvex[j]; });
    return variables;
}

}  // namespace rltasl
