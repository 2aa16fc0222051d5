#include "context/far_points.hpp"

#include <algorithm>

namespace rltasl {
namespace {

bool is_far(const Variable& variable, double value) {
    constexpr double kFar = 1e4;         // Nearer, the default feastol gains under a hundredth.
    constexpr double kUnbounded = 1e12;  // Modellers write such bounds for infinity.
    return std::abs(value) > kFar && variable.bounds.width() > kUnbounded;
}

}  // namespace

bool is_far_out(const Model& model, const Point& point) {
    for (const VariableId j : point.ids()) {
        if (is_far(model.variables[j], point[j])) return true;
    }
    return false;
}

bool exploits_its_violation(const ExactModel& model, const Point& point,
                            const Assessment& assessment) {
    if (assessment.violation == 0) return false;
    double leverage = 0;
    const auto add_products = [&](const ExactPolynomial& polynomial, double weight) {
        const auto is_far_factor = [&](VariableId j) {
            return is_far(model.variables[j], point[j]);
        };
        for (const auto& [coefficient, monomial] : polynomial.terms()) {
            if (monomial.degree() < 2 || std::ranges::none_of(monomial, is_far_factor)) continue;
            double size = std::abs(weight * coefficient.nearest());
            for (const VariableId j : monomial) size *= std::max(1.0, std::abs(point[j]));
            leverage += size;
        }
    };
    const ExactPolynomial& objective = model.objective.body;
    add_products(objective, 1);
    // An objective that is one variable has its products in that variable's rows.
    if (objective.degree() == 1 && objective.variable_terms().size() == 1) {
        const auto& [cost, variable] = objective.terms().back();
        for (const ExactRow& row : model.constraints) {
            const double coefficient = row.body.coefficient(variable).nearest();
            if (coefficient != 0) add_products(row.body, cost.nearest() / coefficient);
        }
    }
    constexpr double kLeastViolation = 1e-12;  // Beside a large side, a violation looks smaller.
    constexpr double kLargestShare = 1e-5;     // A tenth of the default relative gap.
    return std::max(assessment.violation, kLeastViolation) * leverage >
           kLargestShare * std::abs(assessment.objective);
}

}  // namespace rltasl
