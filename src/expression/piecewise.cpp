#include "expression/piecewise.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "expression/operators.hpp"

namespace rltasl {
namespace {

Expansion negation(const Expansion& truth) {
    Expansion opposite = constant_of(1) - truth;
    opposite.range = intersection(opposite.range, {0, 1});
    return opposite;
}

}  // namespace

std::optional<Expansion> Piecewise::apply(int opcode, std::span<const Expansion> operands) {
    const Expansion& a = operands.front();
    const Expansion& b = operands.back();
    switch (opcode) {
        case nl::kAbs:
            return absolute(a);
        case nl::kMaximum:
            return maximum(operands, 1);
        case nl::kMinimum:
            return Number(-1) * maximum(operands, -1);
        case nl::kExcess:
            return maximum(std::array{a - b, constant_of(0)}, 1);
        case nl::kFloor:
            return jumps_.floor(a);
        case nl::kCeiling:
            return Number(-1) * jumps_.floor(Number(-1) * a);
        case nl::kIf:
            return choice(a, operands[1], b);
        default:
            std::optional<Expansion> truth = logical(opcode, operands);
            if (truth) {
                truth->range = intersection(truth->range, {0, 1});
                truth->is_truth = true;
            }
            return truth;
    }
}

std::optional<Expansion> Piecewise::logical(int opcode, std::span<const Expansion> operands) {
    const Expansion& a = operands.front();
    const Expansion& b = operands.back();
    if ((opcode == nl::kAnd || opcode == nl::kOr) && b.is_partial) {
        algebra_.refuse(
            "has a condition whose second part holds a defined variable that is not defined "
            "everywhere; write that out in its place");
    }
    switch (opcode) {
        case nl::kGreater:
            return jumps_.is_greater(a, b);
        case nl::kLess:
            return jumps_.is_greater(b, a);
        case nl::kAtMost:
            return negation(jumps_.is_greater(a, b));
        case nl::kAtLeast:
            return negation(jumps_.is_greater(b, a));
        case nl::kUnequal:
            return differ(a, b);
        case nl::kEqual:
            return negation(differ(a, b));
        case nl::kNot:
            return negation(is_true(a));
        case nl::kAnd:
            return both(is_true(a), is_true(b));
        case nl::kOr:
            return negation(both(negation(is_true(a)), negation(is_true(b))));
        default:
            return std::nullopt;
    }
}

Expansion Piecewise::is_branch_taken() {
    // Those that are known come first, and a long chain of ifs must not walk them each time.
    auto branch = std::ranges::partition_point(
        branches_, [](const Branch& outer) { return outer.is_taken.has_value(); });
    Expansion taken = branch == branches_.begin() ? constant_of(1) : *branch[-1].is_taken;
    for (; branch != branches_.end(); ++branch) {
        const Expansion truth = is_true(branch->condition);
        taken = link(both(std::move(taken), branch->truth ? truth : negation(truth)));
        branch->is_taken = taken;
    }
    return taken;
}

Expansion Piecewise::absolute(const Expansion& operand) {
    const Interval range = algebra_.range_of(operand);
    if (range.lower < 0 && range.upper > 0)
        return results_.of(FunctionKind::of(Elementary::kAbs), operand);
    return algebra_.shared(range.lower >= 0 ? operand : Number(-1) * operand, 1);
}

/// The maximum of sign·operand, by halves, as (a + b + |a − b|)/2. Where it is minimised, an LP is
/// exact for that without any binary.
Expansion Piecewise::maximum(std::span<const Expansion> operands, double sign) {
    if (operands.size() == 1) return Number(sign) * operands[0];
    const Expansion a = maximum(operands.first(operands.size() / 2), sign);
    const Expansion b = maximum(operands.subspan(operands.size() / 2), sign);
    Expansion larger = Number(0.5) * (a + b + absolute(a - b));
    larger.range = {std::max(a.range.lower, b.range.lower), std::max(a.range.upper, b.range.upper)};
    if (larger.polynomial.degree() == 0) return larger;
    return {algebra_.argument_for({results_.with_products_joined(larger.polynomial), larger.range}),
            larger.range};
}

Expansion Piecewise::choice(const Expansion& condition, const Expansion& then,
                            const Expansion& otherwise) {
    if (then.is_partial || otherwise.is_partial) {
        algebra_.refuse(
            "has an if whose branch holds a defined variable that is not defined everywhere; "
            "write that out in its place");
    }
    const Expansion truth = link(is_true(condition));
    const Expansion first = link(then);
    const Expansion second = link(otherwise);
    Expansion chosen = second + algebra_.product(truth, first - second);
    chosen.range = hull(then.range, otherwise.range);
    chosen.conditions =
        std::max(1, truth.conditions) + std::max(first.conditions, second.conditions);
    return chosen;
}

Expansion Piecewise::differ(const Expansion& a, const Expansion& b) {
    const Expansion above = jumps_.is_greater(a, b);
    Expansion either = above + jumps_.is_greater(b, a);
    // At the jump each test allows both values, but they cannot both hold.
    if (either.polynomial.variable_terms().size() == 2)
        algebra_.add_row(either.polynomial, {-kInfinity, 1});
    either.range = {0, 1};
    return either;
}

Expansion Piecewise::is_true(const Expansion& operand) {
    return operand.is_truth ? operand : differ(operand, constant_of(0));
}

Expansion Piecewise::both(Expansion a, Expansion b) {
    a = link(std::move(a));
    b = link(std::move(b));
    const int conditions = std::max(1, a.conditions) + std::max(1, b.conditions);
    Expansion product = algebra_.product(std::move(a), std::move(b));
    product.range = intersection(product.range, {0, 1});
    product.conditions = conditions;
    return product;
}

/// Each further condition would double the terms, so a chain goes on from a variable. The product
/// of that with a binary has an exact linear relaxation.
Expansion Piecewise::link(Expansion operand) {
    constexpr int kMostConditions = 2;  // So no product has more than four, with 16 terms or so.
    if (operand.conditions <= kMostConditions) return operand;
    operand.conditions = kMostConditions + 1;
    operand.polynomial = results_.with_products_joined(operand.polynomial);
    return algebra_.linearised(std::move(operand));
}

}  // namespace rltasl
