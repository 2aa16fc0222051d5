#include "expression/evaluation.hpp"

#include <cmath>

#include "expression/arithmetic.hpp"
#include "model/feasibility.hpp"

namespace rltasl::nl {
namespace {

template <typename Scalar>
Scalar evaluate(const Function& function, const std::vector<Scalar>& values) {
    std::vector<Scalar> stack;
    for (const Node& node : function.postfix) {
        if (node.opcode == kNumber) {
            stack.emplace_back(node.number);
        } else if (node.opcode == kVariable) {
            stack.push_back(values[node.argument]);
        } else {
            Scalar result =
                apply_operator(node.opcode, std::span<const Scalar>(stack).last(node.argument));
            stack.resize(stack.size() - node.argument);
            stack.push_back(std::move(result));
        }
    }
    Scalar sum = stack.empty() ? Scalar() : stack.back();
    for (const LinearTerm& term : function.linear) {
        sum = sum + Scalar(term.coefficient) * values[term.variable];
    }
    return sum;
}

/// Appends the values of the defined variables to those of the variables.
template <typename Scalar>
void add_defined(const Problem& problem, std::vector<Scalar>& values) {
    values.resize(values.size() + problem.defined.size());
    for (const int k : problem.definition_order) {
        values[problem.variables.size() + k] = evaluate(problem.defined[k], values);
    }
}

}  // namespace

Evaluation::Evaluation(const Problem& problem, const Point& point)
    : problem_(&problem), values_(point.begin(), point.begin() + problem.variables.size()) {
    add_defined(problem, values_);
}

double Evaluation::exact_value(const Function& function) const {
    if (exact_values_.empty()) {
        for (int j = 0; j < problem_->variables.size(); ++j) {
            exact_values_.emplace_back(values_[j].nearest());
        }
        add_defined(*problem_, exact_values_);
    }
    return evaluate(function, exact_values_).nearest();
}

double Evaluation::value(const Function& function) const {
    const Ball rough = evaluate(function, values_);
    return is_sharp(rough) ? rough.nearest() : exact_value(function);
}

double Evaluation::violation(const Row& row, double tolerance) const {
    if (row.complements) {  // The natural residual: zero exactly where complementarity holds.
        const double body = value(row.body);
        if (!std::isfinite(body)) return kInfinity;
        const double x = values_[index(*row.complements)].nearest();
        const double projected = problem_->variables[*row.complements].bounds.clamp(x - body);
        return std::abs(x - projected) / std::max(1.0, std::abs(x));
    }
    const auto decided = decided_violation(evaluate(row.body, values_), row.sides, tolerance);
    return decided ? *decided : rltasl::violation(exact_value(row.body), row.sides);
}

Judge judge_as_written(const Problem& problem, const Objective& objective) {
    return [&](const Point& point, double tolerance) -> std::optional<Assessment> {
        const Evaluation evaluation(problem, point);
        double worst = 0;
        for (const Row& row : problem.rows) {
            worst = std::max(worst, evaluation.violation(row, tolerance));
            if (worst > tolerance) return std::nullopt;
        }
        const double value = evaluation.value(objective.body);
        if (!std::isfinite(value)) return std::nullopt;
        return Assessment{value, worst};
    };
}

}  // namespace rltasl::nl
