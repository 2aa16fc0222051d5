#include "expression/arithmetic.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <optional>
#include <vector>

#include "expression/operators.hpp"
#include "support/tolerances.hpp"

namespace rltasl::nl {
namespace {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

/// Far out, where doubles are too sparse to tell x − 1 from x, an operand stays as it is.
constexpr double kReachOfRounding = kDataError;

/// Nothing if the operand is too wide to tell.
template <typename Scalar>
std::optional<int> sign_of(const Scalar& x) {
    if (!x.is_finite()) return std::nullopt;
    if (x.may_be_zero()) return x.is_point() ? std::optional(0) : std::nullopt;
    return x.is_negative() ? -1 : 1;
}

/// For a function of points that is monotone between the ends of `x`.
template <typename Scalar, typename Function>
Scalar over_ends(const Scalar& x, Function function) {
    if (!x.is_finite()) return kNoValue;
    return x.is_point() ? function(x) : hull(function(x.lower()), function(x.upper()));
}

/// Rounds the ends that are within `reach` of a double.
template <typename Scalar>
Scalar as_double(const Scalar& x, double reach) {
    return over_ends(x, [&](const Scalar& end) {
        const Scalar rounded(end.nearest());
        return (rounded - end).enclosure().magnitude() <= reach ? rounded : end;
    });
}

Ball value_at(int opcode, const Ball& x, const Ball& y = {}) {
    constexpr long double kLibraryError = 8 * kLongEpsilon;
    const long double value = find_operator(opcode)->apply(std::array{x.centre, y.centre});
    if (opcode == kFloor || opcode == kCeiling) return value;
    return {value, kLibraryError * std::abs(value) + std::numeric_limits<long double>::min()};
}

Enclosure value_at(int opcode, const Enclosure& x, const Enclosure& y = {}) {
    static const std::map<int, Enclosure::Unary> kFunctions{
        {kFloor, mpfr_rint_floor}, {kCeiling, mpfr_rint_ceil}, {kSquareRoot, mpfr_sqrt},
        {kExp, mpfr_exp},          {kLog, mpfr_log},           {kLog10, mpfr_log10},
        {kSin, mpfr_sin},          {kCos, mpfr_cos},           {kTan, mpfr_tan},
        {kAsin, mpfr_asin},        {kAcos, mpfr_acos},         {kAtan, mpfr_atan},
        {kSinh, mpfr_sinh},        {kCosh, mpfr_cosh},         {kTanh, mpfr_tanh},
        {kAsinh, mpfr_asinh},      {kAcosh, mpfr_acosh},       {kAtanh, mpfr_atanh}};
    return opcode == kPower ? Enclosure::value_of(mpfr_pow, x, y)
                            : Enclosure::value_of(kFunctions.at(opcode), x);
}

template <typename Scalar>
Scalar monotone(int opcode, double reach, const Scalar& x, const Scalar& y = {}) {
    return over_ends(x, [&](const Scalar& end) {
        const Scalar value = value_at(opcode, end, y);
        return value.is_finite() ? value : value_at(opcode, as_double(end, reach), y);
    });
}

template <typename Scalar>
Scalar sum_of(std::span<const Scalar> terms) {
    return std::accumulate(terms.begin(), terms.end(), Scalar());
}

template <typename Scalar>
Scalar larger_of(const Scalar& a, const Scalar& b) {
    const std::optional<int> sign = sign_of(a - b);
    return !sign ? hull(a, b) : *sign >= 0 ? a : b;
}

Number larger_of(const Number& a, const Number& b) {
    return a.is_finite() && b.is_finite() ? std::max(a, b) : kNoValue;
}

template <typename Scalar>
Scalar wave(int opcode, const Scalar& x) {
    const Scalar width = x.upper() - x.lower();  // No slope of a sine or cosine exceeds 1.
    return value_at(opcode, x.lower()) + hull(-width, width);
}

std::optional<int> as_exponent(double k) {
    constexpr double kLargestExponent = 1e6;
    if (k != std::trunc(k) || std::abs(k) > kLargestExponent) return std::nullopt;
    return static_cast<int>(k);
}

/// The operators whose value is rational wherever their operands are.
template <typename Scalar>
std::optional<Scalar> rational_result(int opcode, std::span<const Scalar> x) {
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
            return sum_of(x);
        case kAbs:
            return larger_of(x[0], -x[0]);
        case kExcess:
            return larger_of(x[0] - x[1], Scalar());
        case kMaximum:
            return std::accumulate(
                x.begin() + 1, x.end(), x[0],
                [](const Scalar& a, const Scalar& b) { return larger_of(a, b); });
        case kMinimum:
            return std::accumulate(
                x.begin() + 1, x.end(), x[0],
                [](const Scalar& a, const Scalar& b) { return -larger_of(-a, -b); });
        case kPower:
            if (const std::optional<int> k = as_exponent(x[1].nearest());
                k && x[0].is_finite() && x[1].enclosure().is_point()) {
                return whole_power(x[0], *k);
            }
            return std::nullopt;
        default:
            return std::nullopt;
    }
}

template <typename Scalar>
std::optional<Scalar> logical_result(int opcode, std::span<const Scalar> x, double reach) {
    const auto sign_as_double = [&](const Scalar& a) { return sign_of(as_double(a, reach)); };
    const auto verdict = [&](std::optional<int> sign) -> Scalar {
        if (!sign) return kNoValue;
        const std::array operands{static_cast<long double>(*sign), 0.0L};
        return static_cast<double>(find_operator(opcode)->apply(operands));
    };
    switch (opcode) {
        case kLess:
        case kAtMost:
        case kEqual:
        case kAtLeast:
        case kGreater:
        case kUnequal:
            return verdict(sign_as_double(as_double(x[0], reach) - as_double(x[1], reach)));
        case kNot:
            return verdict(sign_as_double(x[0]));
        case kAnd:
        case kOr: {
            // What is not defined does no harm in a part that is not needed.
            std::optional<int> sign = sign_as_double(x[0]);
            if (sign && (*sign != 0) == (opcode == kAnd)) sign = sign_as_double(x[1]);
            return sign ? static_cast<double>(*sign != 0) : kNoValue;
        }
        case kIf:
            if (const std::optional<int> sign = sign_as_double(x[0])) return x[*sign != 0 ? 1 : 2];
            return kNoValue;
        default:
            return std::nullopt;
    }
}

template <typename Scalar>
Scalar real_power(const Scalar& base, const Scalar& exponent, double reach) {
    if (!base.is_negative())
        return over_ends(exponent,
                         [&](const Scalar& end) { return monotone(kPower, reach, base, end); });
    const Scalar whole = as_double(exponent, reach);
    return whole.is_point() ? monotone(kPower, reach, base, whole) : kNoValue;
}

/// The operands must be finite.
template <typename Scalar>
Scalar function_result(int opcode, std::span<const Scalar> x, double reach) {
    switch (opcode) {
        case kFloor:
        case kCeiling:
            return monotone(opcode, reach, as_double(x[0], reach));
        case kPower:
            return real_power(x[0], x[1], reach);
        case kSin:
        case kCos:
            return wave(opcode, x[0]);
        case kTan:
            return wave(kCos, x[0]).may_be_zero() ? kNoValue : monotone(opcode, reach, x[0]);
        case kCosh:
            return x[0].may_be_zero() ? hull(Scalar(1.0), monotone(opcode, reach, x[0]))
                                      : monotone(opcode, reach, x[0]);
        default:
            if (x.size() == 1) return monotone(opcode, reach, x[0]);
            // These are accepted only between constants, and so their values are data.
            return static_cast<double>(find_operator(opcode)->apply(
                std::array<long double, 2>{x[0].nearest(), x[1].nearest()}));
    }
}

template <typename Scalar>
Scalar enclosed_result(int opcode, std::span<const Scalar> x, double reach) {
    if (std::optional<Scalar> result = rational_result(opcode, x)) return std::move(*result);
    if (std::optional<Scalar> result = logical_result(opcode, x, reach)) return std::move(*result);
    const auto fits_a_double = [](const Scalar& a) { return a.enclosure().is_finite(); };
    if (!std::ranges::all_of(x, fits_a_double)) return kNoValue;
    const Scalar result = function_result(opcode, x, reach);
    return fits_a_double(result) ? result : kNoValue;
}

}  // namespace

bool is_jump(int opcode) {
    return opcode == kFloor || opcode == kCeiling || (opcode >= kOr && opcode <= kNot);
}

bool is_elementary(int opcode) {
    return opcode >= kTanh && opcode <= kAcos && find_operator(opcode)->arity == 1;
}

Ball apply_operator(int opcode, std::span<const Ball> operands) {
    return enclosed_result(opcode, operands, kReachOfRounding);
}

Enclosure apply_operator(int opcode, std::span<const Enclosure> operands) {
    return enclosed_result(opcode, operands, kReachOfRounding);
}

Enclosure apply_unrounded(int opcode, std::span<const Enclosure> operands) {
    return enclosed_result(opcode, operands, std::numeric_limits<double>::denorm_min());
}

double apply_operator(int opcode, std::span<const double> operands) {
    if (opcode == kSum) return std::accumulate(operands.begin(), operands.end(), 0.0);
    return static_cast<double>(
        find_operator(opcode)->apply(std::vector<long double>(operands.begin(), operands.end())));
}

Number apply_operator(int opcode, std::span<const Number> operands) {
    if (std::optional<Number> result = rational_result(opcode, operands)) return std::move(*result);
    if (opcode == kIf && operands[0].is_finite()) return operands[operands[0].is_zero() ? 2 : 1];
    constexpr int kBits = 256;  // Over twice what is kept, for functions that magnify an error.
    const Enclosure::Precision precision(kBits);
    const Enclosure value = enclosed_result<Enclosure>(
        opcode, std::vector<Enclosure>(operands.begin(), operands.end()), kReachOfRounding);
    const double leading = value.nearest();
    // A value that may be a double is one, as 8^(1/3) is.
    const Enclosure rest = value - leading;
    return Number::datum(leading) + (rest.may_be_zero() ? 0 : rest.nearest());
}

}  // namespace rltasl::nl
