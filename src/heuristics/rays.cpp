#include "heuristics/rays.hpp"

#include <algorithm>
#include <array>

#include "exact/linear_system.hpp"
#include "heuristics/ray_proofs.hpp"

namespace rltasl {
namespace {

/// The coefficients of p(point + t·direction) in t, lowest first. Those that are mere rounding
/// beside their parts are 0.
std::vector<double> rough_path(const Polynomial& p, const Point& point, const Point& direction) {
    constexpr double kRounding = 8 * kEpsilon;  // A few operations for each part.
    std::vector<double> sums(p.degree() + 1);
    std::vector<double> masses(p.degree() + 1);
    std::vector<double> product;
    for (const auto& [coefficient, monomial] : p.terms()) {
        product.assign(1, coefficient);
        for (const VariableId j : monomial) {
            product.push_back(0);
            for (std::size_t k = product.size() - 1; k > 0; --k) {
                product[k] = product[k] * point[j] + product[k - 1] * direction[j];
            }
            product[0] *= point[j];
        }
        for (std::size_t k = 0; k < product.size(); ++k) {
            sums[k] += product[k];
            masses[k] += std::abs(product[k]);
        }
    }
    for (std::size_t k = 0; k < sums.size(); ++k) {
        if (std::isfinite(masses[k]) && std::abs(sums[k]) <= kRounding * masses[k]) sums[k] = 0;
    }
    return sums;
}

/// No power of t may move a constraint towards a side, and none may raise the objective faster
/// than one lowers it. This only spares most directions the exact test.
bool looks_like_a_ray(const Model& model, const Point& point, const Point& direction) {
    for (const VariableId j : point.ids()) {
        if (!is_open_towards(model.variables[j].bounds, direction[j])) return false;
    }
    std::vector<double> objective = rough_path(model.objective, point, direction);
    while (objective.size() > 1 && objective.back() == 0) objective.pop_back();
    if (objective.size() == 1 || !(objective.back() < 0)) return false;
    return std::ranges::all_of(model.constraints, [&](const Constraint& row) {
        const std::vector<double> body = rough_path(row.body, point, direction);
        return std::all_of(body.begin() + 1, body.end(),
                           [&](double move) { return is_open_towards(row.sides, move); });
    });
}

Interval recession_cone(Interval range) {
    return {std::isinf(range.lower) ? -kInfinity : 0, std::isinf(range.upper) ? kInfinity : 0};
}

Direction exactly(const Point& direction) {
    return Direction(std::vector<Number>(direction.begin(), direction.end()));
}

/// A direction next to `rough` that keeps exactly level each row that `rough` nearly does.
std::optional<Direction> sharpened(const ExactModel& model, const Point& rough) {
    constexpr double kNearlyLevel = 1e-7;  // The engine's tolerance.
    // In operations. Exact elimination can fill in, and its fractions lengthen.
    constexpr double kBudget = 1e5;
    std::vector<Equation<Number>> equations;
    for (const ExactRow& row : model.constraints) {
        Equation<Number> equation;
        double move = 0;
        double mass = 0;
        for (const auto& [coefficient, monomial] : row.body.terms()) {
            if (monomial.degree() != 1 || rough[monomial[0]] == 0) continue;
            equation.entries.emplace_back(index(monomial[0]), coefficient);
            move += coefficient.nearest() * rough[monomial[0]];
            mass += std::abs(coefficient.nearest() * rough[monomial[0]]);
        }
        if (std::abs(move) < kNearlyLevel * mass || !is_open_towards(row.sides, move)) {
            equation.rank = std::isinf(row.sides.width()) ? 1 : 0;
            equations.push_back(std::move(equation));
        }
    }
    std::vector<double> freedom;
    for (const double move : rough) freedom.push_back(std::abs(move));
    std::vector<Number> moves(rough.begin(), rough.end());
    if (!solve_near(std::move(equations), freedom, kBudget, moves)) return std::nullopt;
    return Direction(std::move(moves));
}

/// A point that uses the tolerance proves nothing, but a round one next to it often does.
bool is_ray(const ExactModel& original, const Presolved& presolved, const Point& point,
            const Point& direction) {
    if (!looks_like_a_ray(presolved.model, point, direction)) return false;
    if (is_ray_from_anywhere(presolved.exact, exactly(direction))) {
        return true;
    }
    constexpr double kFineGrid = 0x1p-10;  // Far coarser than the tolerance, and exact in binary.
    return std::ranges::any_of(std::array{0.0, 1.0, kFineGrid}, [&](double grid) {
        Curve line;
        for (const VariableId j : point.ids()) {
            const double start = grid == 0 ? point[j] : std::round(point[j] / grid) * grid;
            line.push_back(Number(presolved.model.variables[j].bounds.clamp(start)) +
                           Number(direction[j]) * ExactPolynomial(VariableId{0}));
        }
        return is_unbounded_curve(original, presolved.postsolve.restore(line));
    });
}

}  // namespace

bool has_linear_ray(const Presolved& presolved, lp::Engine& engine, const Deadline& deadline) {
    const Model& model = presolved.model;
    auto is_held = model.nonlinear_variables();
    for (const Relation& relation : model.relations) {
        for (const VariableId j : relation.members) is_held[j] = true;
    }
    lp::Problem cone;
    double largest_gain = 0;
    for (const VariableId j : model.variables.ids()) {
        const Interval moves =
            is_held[j] ? Interval{0, 0}
                       : intersection(recession_cone(model.variables[j].bounds), {-1, 1});
        const double cost = moves.is_point() ? 0 : model.objective.coefficient({j});
        cone.cost.push_back(cost);
        cone.lower.push_back(moves.lower);
        cone.upper.push_back(moves.upper);
        largest_gain = std::max(largest_gain, -(cost * moves).lower);
    }
    if (largest_gain == 0) return false;
    constexpr double kLargestCost = 1e12;  // Far below what an engine takes for infinite.
    for (double& cost : cone.cost) {
        cost = std::min(std::abs(cost) / largest_gain, kLargestCost) * (cost < 0 ? -1 : 1);
    }
    for (const Constraint& row : model.constraints) {
        for (const auto& [coefficient, monomial] : row.body.terms()) {
            if (monomial.degree() != 1 || is_held[monomial[0]]) continue;
            if (std::abs(coefficient) > lp::kLargestNumber) return false;
            cone.rows.add_entry(index(monomial[0]), coefficient);
        }
        cone.rows.finish_row(recession_cone(row.sides).lower, recession_cone(row.sides).upper);
    }
    engine.load(cone);
    // From the origin, where every row is tight, the primal method would stall.
    lp::Basis greedy{.columns = {}, .rows = std::vector(cone.rows.size(), lp::BasisStatus::kBasic)};
    for (const double cost : cone.cost)
        greedy.columns.push_back(cost < 0 ? lp::BasisStatus::kAtUpper : lp::BasisStatus::kAtLower);
    engine.set_basis(greedy);
    Point direction(engine.solve({.deadline = deadline}).point);
    if (direction.size() != model.variables.size()) return false;
    constexpr double kNoise = 1e-13;  // The engine's rounding, on moves of at most 1.
    for (double& move : direction) move = std::abs(move) < kNoise ? 0 : move;
    if (is_ray_from_anywhere(presolved.exact, exactly(direction))) {
        return true;
    }
    const std::optional<Direction> exact = sharpened(presolved.exact, direction);
    return exact && is_ray_from_anywhere(presolved.exact, *exact);
}

bool starts_a_ray(const ExactModel& original, const Presolved& presolved, const Point& point) {
    const Model& model = presolved.model;
    constexpr int kMostAxes = 50;  // Each costs passes over the model.
    Point direction(point.size(), 0.0);
    int tried = 0;
    for (const VariableId j : point.ids()) {
        if (model.variables[j].bounds.is_finite() || ++tried > kMostAxes) continue;
        for (const double sign : {1.0, -1.0}) {
            direction[j] = sign;
            if (is_ray(original, presolved, point, direction)) return true;
        }
        direction[j] = 0;
    }
    // A local search that runs away shows the direction, up to some noise.
    // These are multiples of all denominators up to 4 and 16, so simple ratios come out exact.
    constexpr double kCoarseSteps = 12;
    constexpr double kFineSteps = 720720;
    double largest = 0;
    for (const double value : point) largest = std::max(largest, std::abs(value));
    return largest > 0 &&
           std::ranges::any_of(std::array{1.0, kCoarseSteps, kFineSteps}, [&](double steps) {
               for (const VariableId j : point.ids()) {
                   direction[j] = std::round(point[j] / largest * steps);
                   if (!is_open_towards(model.variables[j].bounds, direction[j])) direction[j] = 0;
               }
               return is_ray(original, presolved, point, direction);
           });
}

}  // namespace rltasl
