#include "expression/arithmetic.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <vector>

#include "expression/operators.hpp"

namespace rltasl::nl {
namespace {

template <typename Scalar>
std::optional<Scalar> rational_result(int opcode, std::span<const Scalar> x) {
    constexpr double kLargestExponent = 1e6;
    switch (opcode) {
        case kPlus:
            return x[0] + x[1];
        case kMinus:
            return x[0] - x[1];
        case kTimes:
            return x[0] * x[1];
        case kDivide:
            return x[0] / x[1];
        case kNegate:
            return -x[0];
        case kSum:
            return std::accumulate(x.begin(), x.end(), Scalar());
        case kPower:
            if (const double k = x[1].nearest();
                k == std::trunc(k) && std::abs(k) <= kLargestExponent) {
                return whole_power(x[0], static_cast<int>(k));
            }
            return std::nullopt;
        default:
            return std::nullopt;
    }
}

bool is_power(int opcode) { return opcode == kPower || opcode == kSquareRoot; }

template <typename Scalar>
long double real_power(int opcode, long double base, std::span<const Scalar> x) {
    return opcode == kSquareRoot ? std::sqrt(base)
                                 : std::pow(base, static_cast<long double>(x[1].nearest()));
}

/// The operands are doubles, as in a modelling system, since floor(1/0.1) should be 10.
template <typename Scalar>
long double other_function(int opcode, std::span<const Scalar> x) {
    std::vector<long double> values;
    values.reserve(x.size());
    for (const Scalar& operand : x) values.push_back(operand.nearest());
    // What is not defined stays so, unless it is in a branch that is not taken.
    const bool is_decided =
        opcode == kIf || (opcode == kAnd && values[0] == 0) || (opcode == kOr && values[0] != 0);
    const auto used = std::span(values).first(is_decided ? 1 : values.size());
    if (!std::ranges::all_of(used, [](long double v) { return std::isfinite(v); }))
        return std::nanl("");
    return find_operator(opcode)->apply(values);
}

}  // namespace

Number apply_operator(int opcode, std::span<const Number> operands) {
    if (std::optional<Number> result = rational_result(opcode, operands)) return std::move(*result);
    const long double value = is_power(opcode)
                                  ? real_power(opcode, operands[0].ball().centre, operands)
                                  : other_function(opcode, operands);
    const auto leading = static_cast<double>(value);
    return Number::datum(leading) + static_cast<double>(value - leading);
}

Ball apply_operator(int opcode, std::span<const Ball> operands) {
    if (const std::optional<Ball> result = rational_result(opcode, operands)) return *result;
    if (is_power(opcode)) {
        const auto [centre, radius] = operands[0];
        const long double value = real_power(opcode, centre, operands);
        if (radius == 0) return value;
        const long double reach = radius + kLongEpsilon * std::abs(centre);
        const long double spread = real_power(opcode, centre + reach, operands) -
                                   real_power(opcode, centre - reach, operands);
        return {value, std::abs(spread) + 4 * kLongEpsilon * std::abs(value)};
    }
    const bool is_exact =
        std::ranges::all_of(operands, [](const Ball& x) { return x.radius == 0; });
    return {other_function(opcode, operands), is_exact ? 0 : kInfinity};
}

}  // namespace rltasl::nl
