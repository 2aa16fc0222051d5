#include "api/duals.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "lp/simplex/native_engine.hpp"
#include "relations/univariate.hpp"

namespace rltasl {
namespace {

constexpr double kNearlyBinding = 10;       ///< In units of the feasibility tolerance.
constexpr double kNearlyStationary = 1e-4;  ///< Relative to the objective's gradient.
constexpr double kSeconds = 10;
constexpr double kSecondsOfGrace = 0.3;  ///< So that a run that ends at a limit has duals too.

std::map<VariableId, double> gradient(const Polynomial& polynomial, const Point& point) {
    std::map<VariableId, double> partials;
    for (const Term& term : polynomial.terms()) {
        for (const VariableId j : term.monomial) {
            partials[j] += term.coefficient * term.monomial.without(j).value(point);
        }
    }
    return partials;
}

/// The steps from `value` that no binding side forbids.
Interval open_steps(double value, Interval sides, double tolerance) {
    const double margin = kNearlyBinding * tolerance * std::max(1.0, std::abs(value));
    return {value - sides.lower <= margin ? 0 : -kInfinity,
            sides.upper - value <= margin ? 0 : kInfinity};
}

/// The LP for the steepest feasible direction in the unit box. By duality its multipliers leave the
/// smallest gradient of the Lagrangian in the 1-norm, and its optimum is minus that norm.
lp::Problem steepest_descent(const Model& model, const Point& point, double tolerance) {
    lp::Problem problem;
    for (const VariableId j : model.variables.ids()) {
        const double reach = model.variables[j].is_integer ? 0 : 1;
        const Interval steps = open_steps(point[j], model.variables[j].bounds, tolerance);
        problem.lower.push_back(std::max(steps.lower, -reach));
        problem.upper.push_back(std::min(steps.upper, reach));
    }
    for (const auto& [handler, members] : model.relations) {
        for (const VariableId j : members) {
            if (handler->pins(point[j], tolerance))
                problem.lower[index(j)] = problem.upper[index(j)] = 0;
        }
    }
    problem.cost.resize(point.size());
    for (const auto& [j, partial] : gradient(model.objective, point)) {
        problem.cost[index(j)] = model.sense == Sense::kMinimise ? partial : -partial;
    }
    const auto add_row = [&](const Polynomial& body, Interval steps) {
        for (const auto& [j, partial] : gradient(body, point))
            problem.rows.add_entry(index(j), partial);
        problem.rows.finish_row(steps.lower, steps.upper);
    };
    for (const Constraint& row : model.constraints) {
        add_row(row.body, open_steps(row.body.value(point), row.sides, tolerance));
    }
    for (const Definition& definition : model.definitions) {
        add_row(definition.variable - definition.value, {0, 0});
    }
    for (const auto& [handler, members] : model.relations) {
        if (const Univariate* f = handler->as_function()) {
            add_row(members[0] - f->jet(point[members[1]]).slope * Polynomial(members[1]), {0, 0});
        }
    }
    return problem;
}

bool fits_an_engine(const std::vector<double>& numbers) {
    return std::all_of(numbers.begin(), numbers.end(),
                       [](double x) { return std::abs(x) <= lp::kLargestNumber; });
}

/// What is left of the gradient, where a bound blocks the way down.
std::vector<double> reduced_costs(const lp::Problem& problem,
                                  const std::vector<double>& multipliers, const Model& model,
                                  const Point& point, double tolerance) {
    std::vector<double> costs = problem.cost;
    const auto& rows = problem.rows;
    for (std::size_t i = 0; i < multipliers.size(); ++i) {
        for (auto k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
            costs[rows.columns[k]] -= multipliers[i] * rows.values[k];
    }
    for (const VariableId j : point.ids()) {
        const Interval steps = open_steps(point[j], model.variables[j].bounds, tolerance);
        double& cost = costs[index(j)];
        if ((cost > 0 ? steps.lower : steps.upper) != 0) cost = 0;
    }
    return costs;
}

}  // namespace

std::optional<Duals> find_duals(const Model& model, const Point& point,
                                double feasibility_tolerance, const Deadline& deadline) {
    const lp::Problem problem = steepest_descent(model, point, feasibility_tolerance);
    if (!fits_an_engine(problem.cost) || !fits_an_engine(problem.rows.values)) return {};
    const std::unique_ptr<lp::Engine> engine = lp::make_native_engine();
    engine->load(problem);
    lp::Solution solution = engine->solve({.deadline = deadline.within(kSeconds)});
    if (solution.outcome == lp::Outcome::kLimit)
        solution = engine->solve({.deadline = Deadline(kSecondsOfGrace)});
    if (solution.outcome != lp::Outcome::kOptimal ||
        std::ssize(solution.multipliers) != problem.rows.size()) {
        return {};
    }

    const std::vector<double>& cost = problem.cost;
    const double descent =
        -std::inner_product(cost.begin(), cost.end(), solution.point.begin(), 0.0);
    const double scale = std::accumulate(cost.begin(), cost.end(), 1.0,
                                         [](double sum, double c) { return sum + std::abs(c); });
    if (descent > kNearlyStationary * scale) return {};

    Duals duals{solution.multipliers,
                reduced_costs(problem, solution.multipliers, model, point, feasibility_tolerance)};
    duals.rows.resize(model.constraints.size());
    if (model.sense == Sense::kMaximise) {
        for (double& dual : duals.rows) dual = 0 - dual;  // Never -0.
        for (double& dual : duals.bounds) dual = 0 - dual;
    }
    return duals;
}

}  // namespace rltasl
