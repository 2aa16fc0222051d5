#include "expression/differentiation.hpp"

#include <cmath>
#include <map>
#include <numbers>

#include "exact/number.hpp"

namespace rltasl::nl {
namespace {

/// The slope by operand `k` of an operator whose value is `y`.
long double partial(int opcode, Operands x, std::size_t k, long double y) {
    const long double a = x[0];
    switch (opcode) {
        case kPlus:
        case kSum:
            return 1;
        case kMinus:
            return k == 0 ? 1 : -1;
        case kNegate:
            return -1;
        case kTimes:
            return x[1 - k];
        case kDivide:
            return (k == 0 ? 1 : -y) / x[1];
        case kPower:
            if (k == 1) return a > 0 ? y * std::log(a) : 0;
            return a != 0 ? x[1] * y / a : x[1] == 0 ? 0 : x[1] * std::pow(a, x[1] - 1);
        case kAbs:
            return a < 0 ? -1 : 1;
        case kExcess:
            return y == 0 ? 0 : k == 0 ? 1 : -1;
        case kMinimum:
        case kMaximum:
            return x[k] == y ? 1 : 0;
        case kIf:
            return k == (a != 0 ? 1 : 2) ? 1 : 0;
        case kSquareRoot:
            return 0.5L / y;
        case kExp:
            return y;
        case kLog:
            return 1 / a;
        case kLog10:
            return std::numbers::log10e_v<long double> / a;
        case kSin:
            return std::cos(a);
        case kCos:
            return -std::sin(a);
        case kTan:
            return 1 + y * y;
        case kAsin:
            return 1 / std::sqrt(1 - a * a);
        case kAcos:
            return -1 / std::sqrt(1 - a * a);
        case kAtan:
            return 1 / (1 + a * a);
        case kSinh:
            return std::cosh(a);
        case kCosh:
            return std::sinh(a);
        case kTanh:
            return 1 / (std::cosh(a) * std::cosh(a));
        case kAsinh:
            return 1 / std::sqrt(a * a + 1);
        case kAcosh:
            return 1 / std::sqrt(a * a - 1);
        case kAtanh:
            return 1 / (1 - a * a);
        default:
            return 0;
    }
}

/// An infinite slope, as that of a root at 0, holds over no distance at all.
double finite_or_zero(long double slope) {
    const auto rounded = static_cast<double>(slope);
    return std::isfinite(rounded) ? rounded : 0;
}

}  // namespace

Differentiation::Differentiation(const Problem& problem, const Point& point)
    : problem_(&problem),
      values_(point.begin(), point.begin() + problem.variables.size()),
      defined_(problem.defined.size()),
      ranks_(problem.defined.size()),
      slopes_(problem.variables.size() + static_cast<int>(problem.defined.size())) {
    values_.resize(values_.size() + defined_.size());
    int rank = 0;
    for (const int k : problem.definition_order) {
        ranks_[k] = rank++;
        values_[problem.variables.size() + k] = record(problem.defined[k]);
        defined_[k] = sweep(problem.defined[k]);
    }
}

Linearisation Differentiation::of(const Function& function) {
    record(function);
    Linearisation own = sweep(function);
    if (defined_.empty()) return own;
    std::map<int, double> pending;  // The slopes by defined variables, under their ranks.
    double doubt = 0;
    const auto add = [&](const Linearisation& part, double weight) {
        doubt += finite_or_zero(std::abs(weight) * part.doubt);
        for (const auto [j, slope] : part.slopes) {
            const double product = finite_or_zero(weight * slope);
            if (const int k = index(j) - problem_->variables.size(); k >= 0) {
                pending[ranks_[k]] += product;
            } else {
                slopes_.add(index(j), product);
            }
        }
    };
    add(own, 1);
    while (!pending.empty()) {
        const auto last = pending.extract(std::prev(pending.end()));
        add(defined_[problem_->definition_order[last.key()]], last.mapped());
    }
    return {slopes_.take(), doubt};
}

long double Differentiation::record(const Function& function) {
    tape_.clear();
    std::vector<std::size_t> waiting;  // The steps that are operands of operators to come,
    std::vector<long double> stack;    // and their values.
    for (const Node& node : function.postfix) {
        long double value = node.number;
        if (node.opcode == kVariable) {
            value = values_[node.argument];
        } else if (node.opcode != kNumber) {
            const Operands operands = std::span(stack).last(node.argument);
            const std::size_t first = stack.size() - operands.size();
            value = find_operator(node.opcode)->apply(operands);
            for (std::size_t k = 0; k < operands.size(); ++k) {
                Step& operand = tape_[waiting[first + k]];
                operand.slope = partial(node.opcode, operands, k, value);
                operand.parent = tape_.size();
            }
            waiting.resize(first);
            stack.resize(first);
        }
        waiting.push_back(tape_.size());
        stack.push_back(value);
        tape_.push_back({1, tape_.size()});
    }
    long double sum = stack.empty() ? 0 : stack.back();
    for (const LinearTerm& term : function.linear) sum += term.coefficient * values_[term.variable];
    return sum;
}

Linearisation Differentiation::sweep(const Function& function) {
    double doubt = 0;
    const auto note_datum = [&](double datum, long double slope) {
        doubt += finite_or_zero(Number::datum(datum).doubt() * std::abs(slope));
    };
    for (std::size_t k = tape_.size(); k-- > 0;) {
        Step& step = tape_[k];
        // A branch that is not taken may have no value.
        const long double outer = tape_[step.parent].slope;
        step.slope = outer == 0 ? 0 : outer * step.slope;
        const Node& node = function.postfix[k];
        if (node.opcode == kVariable) slopes_.add(node.argument, finite_or_zero(step.slope));
        if (node.opcode == kNumber) note_datum(node.number, step.slope);
    }
    for (const auto [j, coefficient] : function.linear) {
        slopes_.add(j, coefficient);
        note_datum(coefficient, values_[j]);
    }
    return {slopes_.take(), doubt};
}

}  // namespace rltasl::nl
