#include "bounding/simplex/violations.hpp"

#include "model/feasibility.hpp"

namespace rltasl {
namespace {

/// How far the LP's point is from a function's graph, in the LP's unit of the result.
double error_of(const Graph& graph, const Frame& frame, const LiftedPoint& point) {
    const auto original = [&](VariableId j) {
        return frame[j].to_original(point[Lifting::column(j)]);
    };
    const double unit = frame[graph.y].scale;
    constexpr double kLargest = 1e12;  // Near a pole, lest one error drown all others.
    return unit == 0 ? 0
                     : std::clamp(graph.error(original(graph.x), original(graph.y)) / unit,
                                  -kLargest, kLargest);
}

Point share_out(const LinearRelaxation& relaxation, const LiftedPoint& point,
                const LiftedPoint& weights) {
    const Lifting& lifting = relaxation.lifted().lifting;
    Point violations(lifting.variable_count(), 0.0);
    for (const ColumnId column : lifting.columns()) {
        if (!lifting.is_product(column) || weights[column] == 0) continue;
        for (const auto& [variable, exponent, rest] : lifting.factors(column)) {
            const double error = point[column] - point[Lifting::column(variable)] * point[rest];
            violations[variable] += std::abs(weights[column] * error);
        }
    }
    for (const Graph& graph : relaxation.lifted().graphs) {
        violations[graph.x] += std::abs(weights[Lifting::column(graph.y)] *
                                        error_of(graph, relaxation.frame(), point));
    }
    return violations;
}

double sum(const Point& values) {
    double total = 0;
    for (const double value : values) total += value;
    return total;
}

}  // namespace

Point plain_violations(const LinearRelaxation& relaxation, const LiftedPoint& point) {
    return share_out(relaxation, point, LiftedPoint(point.size(), 1.0));
}

Point weighted_violations(const LinearRelaxation& relaxation, const SafeSolution& solution) {
    const LiftedModel& lifted = relaxation.lifted();
    const Lifting& lifting = lifted.lifting;
    Point s(lifting.variable_count());
    for (const VariableId j : s.ids()) s[j] = solution.point[Lifting::column(j)];
    for (const Graph& graph : lifted.graphs)
        s[graph.y] += error_of(graph, relaxation.frame(), solution.point);
    LiftedPoint exact;
    lifting.lift(s, exact);

    LiftedPoint in_lagrangian(lifting.size(), 0.0);
    LiftedPoint in_violated_rows(lifting.size(), 0.0);
    std::vector<double> coefficients;
    const auto add = [&](const LiftedPolynomial& function, double multiplier, Interval sides) {
        if (lifted.graphs.empty() && !lifting.is_product(function.columns().back())) return;
        function.rewrite(relaxation.frame(), coefficients);
        double value = 0;
        double error = 0;
        for (int k = 0; k < function.size(); ++k) {
            const ColumnId column = function.columns()[k];
            in_lagrangian[column] += multiplier * coefficients[k];
            value += coefficients[k] * exact[column];
            error += std::abs(coefficients[k] * (exact[column] - solution.point[column]));
        }
        // Rows count alike whatever their scale, unless they are as good as satisfied.
        constexpr double kSatisfied = 1e-8;  // A hundredth of the default `feastol`.
        const double excess = std::abs(value - sides.clamp(value));
        if (!(violation(value, sides) > kSatisfied && error > 0)) return;
        const double weight = std::min(1.0, excess) / error;
        for (int k = 0; k < function.size(); ++k) {
            in_violated_rows[function.columns()[k]] += weight * std::abs(coefficients[k]);
        }
    };
    add(lifted.objective, 1, {});
    for (std::size_t i = 0; i < lifted.rows.size(); ++i) {
        const double multiplier = solution.multipliers.empty() ? 0 : -solution.multipliers[i];
        add(lifted.rows[i], multiplier, lifted.model.constraints[i].sides);
    }

    constexpr double kSteepest = 1e6;  // Near a pole, lest one weight drown all others.
    IndexedVector<VariableId, bool> is_result(s.size(), false);
    for (const Graph& graph : lifted.graphs) is_result[graph.y] = true;
    // The argument of one function may be the result of another, and then is in no row.
    for (auto graph = lifted.graphs.rbegin(); graph != lifted.graphs.rend(); ++graph) {
        const Axis& axis = relaxation.frame()[graph->x];
        const double x = axis.to_original(solution.point[Lifting::column(graph->x)]);
        const double unit = relaxation.frame()[graph->y].scale;
        if (!is_result[graph->x] || unit == 0) continue;
        const double slope =
            std::clamp(graph->f->jet(x).slope * axis.scale / unit, -kSteepest, kSteepest);
        for (LiftedPoint* weights : {&in_lagrangian, &in_violated_rows}) {
            (*weights)[Lifting::column(graph->x)] += slope * (*weights)[Lifting::column(graph->y)];
        }
    }
    Point violations = share_out(relaxation, solution.point, in_lagrangian);
    const Point of_rows = share_out(relaxation, solution.point, in_violated_rows);
    const double total = sum(violations);
    const double row_total = sum(of_rows);
    if (row_total > 0) {
        // Degenerate multipliers say nothing of many violated rows, so these always get a share.
        constexpr double kShareOfRows = 0.3;  // Below 1, so that the multipliers still lead.
        constexpr double kLeastTotal = 1e-9;  // Keeps the share positive if all multipliers are 0.
        const double share = kShareOfRows * std::max(total, kLeastTotal * row_total) / row_total;
        for (const VariableId j : violations.ids()) violations[j] += share * of_rows[j];
    }
    return violations;
}

}  // namespace rltasl
