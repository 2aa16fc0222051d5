#include "bounding/simplex/violations.hpp"

#include "model/feasibility.hpp"

namespace rltasl {
namespace {

Point share_out(const Lifting& lifting, const LiftedPoint& point, const LiftedPoint& weights) {
    Point violations(lifting.variable_count(), 0.0);
    for (const ColumnId column : lifting.columns()) {
        if (!lifting.is_product(column) || weights[column] == 0) continue;
        for (const auto& [variable, exponent, rest] : lifting.factors(column)) {
            const double error = point[column] - point[Lifting::column(variable)] * point[rest];
            violations[variable] += std::abs(weights[column] * error);
        }
    }
    return violations;
}

double sum(const Point& values) {
    double total = 0;
    for (const double value : values) total += value;
    return total;
}

}  // namespace

Point plain_violations(const Lifting& lifting, const LiftedPoint& point) {
    return share_out(lifting, point, LiftedPoint(lifting.size(), 1.0));
}

Point weighted_violations(const LinearRelaxation& relaxation, const CertifiedSolution& solution) {
    const LiftedModel& lifted = relaxation.lifted();
    const Lifting& lifting = lifted.lifting;
    Point s(lifting.variable_count());
    for (const VariableId j : s.ids()) s[j] = solution.point[Lifting::column(j)];
    LiftedPoint exact;
    lifting.lift(s, exact);

    LiftedPoint in_lagrangian(lifting.size(), 0.0);
    LiftedPoint in_violated_rows(lifting.size(), 0.0);
    std::vector<double> coefficients;
    const auto add = [&](const LiftedPolynomial& function, double multiplier, Interval sides) {
        if (!lifting.is_product(function.columns().back())) return;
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

    Point violations = share_out(lifting, solution.point, in_lagrangian);
    const Point of_rows = share_out(lifting, solution.point, in_violated_rows);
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
