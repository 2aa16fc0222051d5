#include "relations/shapes.hpp"

#include <numbers>

namespace rltasl {
namespace {

constexpr double kQuarterTurn = std::numbers::pi / 2;
constexpr Interval kNonNegative{0, kInfinity};
constexpr Interval kUnit{-1, 1};

double upward(double /*x*/) { return 1; }
double downward(double /*x*/) { return -1; }
double with_the_sign(double x) { return x; }
double against_the_sign(double x) { return -x; }

/// 1 − x², without cancellation.
double room_in_circle(double x) { return (1 - x) * (1 + x); }

Shape circular_shape(Elementary function) {
    const auto sine = [](double x) { return std::sin(x); };
    const auto cosine = [](double x) { return std::cos(x); };
    const auto minus_sine = [](double x) { return -std::sin(x); };
    const auto minus_cosine = [](double x) { return -std::cos(x); };
    const auto root = [](double x) { return std::sqrt(room_in_circle(x)); };
    switch (function) {
        case Elementary::kSin:
            return {{}, kUnit, sine, cosine, minus_sine, minus_sine, 0, kQuarterTurn};
        case Elementary::kCos:
            return {{}, kUnit, cosine, minus_sine, minus_cosine, minus_cosine, 0, kQuarterTurn};
        case Elementary::kTan:
            return {{-kQuarterTurn, kQuarterTurn},
                    {},
                    [](double x) { return std::tan(x); },
                    [](double x) { return std::pow(std::cos(x), -2); },
                    [](double x) { return 2 * std::tan(x) * std::pow(std::cos(x), -2); },
                    with_the_sign,
                    0};
        case Elementary::kAsin:
            return {kUnit,
                    {},
                    [](double x) { return std::asin(x); },
                    [=](double x) { return 1 / root(x); },
                    [=](double x) { return x / std::pow(root(x), 3); },
                    with_the_sign,
                    0};
        case Elementary::kAcos:
            return {kUnit,
                    kNonNegative,
                    [](double x) { return std::acos(x); },
                    [=](double x) { return -1 / root(x); },
                    [=](double x) { return -x / std::pow(root(x), 3); },
                    against_the_sign,
                    0};
        default:
            return {{},
                    {},
                    [](double x) { return std::atan(x); },
                    [](double x) { return 1 / (1 + x * x); },
                    [](double x) { return -2 * x / std::pow(1 + x * x, 2); },
                    against_the_sign,
                    0};
    }
}

Shape hyperbolic_shape(Elementary function) {
    const auto sine = [](double x) { return std::sinh(x); };
    const auto cosine = [](double x) { return std::cosh(x); };
    switch (function) {
        case Elementary::kSinh:
            return {{}, {}, sine, cosine, sine, with_the_sign, 0};
        case Elementary::kCosh:
            return {{}, {1, kInfinity}, cosine, sine, cosine, upward, 0};
        case Elementary::kTanh:
            return {{},
                    kUnit,
                    [](double x) { return std::tanh(x); },
                    [](double x) { return std::pow(std::cosh(x), -2); },
                    [](double x) { return -2 * std::tanh(x) * std::pow(std::cosh(x), -2); },
                    against_the_sign,
                    0};
        case Elementary::kAsinh:
            return {{},
                    {},
                    [](double x) { return std::asinh(x); },
                    [](double x) { return 1 / std::hypot(1, x); },
                    [](double x) { return -x / std::pow(std::hypot(1, x), 3); },
                    against_the_sign,
                    0};
        case Elementary::kAcosh:
            return {{1, kInfinity},
                    kNonNegative,
                    [](double x) { return std::acosh(x); },
                    [](double x) { return 1 / (std::sqrt(x - 1) * std::sqrt(x + 1)); },
                    [](double x) { return -x / std::pow((x - 1) * (x + 1), 1.5); },
                    downward};
        default:
            return {kUnit,
                    {},
                    [](double x) { return std::atanh(x); },
                    [](double x) { return 1 / room_in_circle(x); },
                    [](double x) { return 2 * x / std::pow(room_in_circle(x), 2); },
                    with_the_sign,
                    0};
    }
}

}  // namespace

Shape shape_of(Elementary function) {
    const auto exponential = [](double x) { return std::exp(x); };
    switch (function) {
        case Elementary::kExp:
            return {.values = kNonNegative,
                    .value = exponential,
                    .slope = exponential,
                    .curvature = exponential,
                    .bend = upward,
                    .formula = {.is_exp = true}};
        case Elementary::kLog:
            return {.domain = kNonNegative,
                    .value = [](double x) { return std::log(x); },
                    .slope = [](double x) { return 1 / std::abs(x); },
                    .curvature = [](double x) { return -1 / (x * x); },
                    .bend = downward,
                    .excludes_zero = true,
                    .formula = {.is_log = true}};
        case Elementary::kEntropy:
            return {.domain = kNonNegative,
                    .value = [](double x) { return times(x, std::log(x)); },
                    .slope =
                        [](double x) {
                            return static_cast<double>(std::log(static_cast<long double>(x)) + 1);
                        },
                    .curvature = [](double x) { return 1 / std::abs(x); },
                    .bend = upward,
                    .turn = 1 / std::numbers::e,
                    .excludes_zero = true};
        case Elementary::kAbs:
            return {.values = kNonNegative,
                    .value = [](double x) { return std::abs(x); },
                    .slope = [](double x) { return x > 0   ? 1.0
                                                   : x < 0 ? -1.0
                                                           : 0.0; },
                    .curvature = [](double) { return 0.0; },
                    .bend = upward,
                    .turn = 0,
                    .has_kink = true};
        case Elementary::kSinh:
        case Elementary::kCosh:
        case Elementary::kTanh:
        case Elementary::kAsinh:
        case Elementary::kAcosh:
        case Elementary::kAtanh:
            return hyperbolic_shape(function);
        default:
            return circular_shape(function);
    }
}

Shape power_shape(double exponent) {
    const bool is_whole = exponent == std::trunc(exponent);
    const bool is_odd = is_whole && std::fmod(exponent, 2) != 0;
    // The double exponent − 1 would be rounded, and a large logarithm would magnify that.
    const auto lowered = [=](double x, int order) {
        if (x == 0 || std::isinf(x)) return std::pow(is_whole ? x : std::abs(x), exponent - order);
        const long double wide = x;
        return static_cast<double>(std::pow(x, exponent) / (order == 1 ? wide : wide * wide));
    };
    return {.domain = is_whole ? Interval{} : kNonNegative,
            .values = is_odd ? Interval{} : kNonNegative,
            .value = [=](double x) { return std::pow(x, exponent); },
            .slope = [=](double x) { return exponent * lowered(x, 1); },
            .curvature = [=](double x) { return exponent * (exponent - 1) * lowered(x, 2); },
            .bend = [=](double x) { return is_odd ? x : exponent * (exponent - 1); },
            .turn = is_whole ? 0 : kInfinity,
            .has_pole = is_whole,
            .excludes_zero = exponent < 0,
            .formula = {.exponent = exponent}};
}

Shape signed_power_shape(double exponent) {
    const auto size = [=](double x) { return std::pow(std::abs(x), exponent); };
    return {
        .value = [=](double x) { return x * size(x); },
        .slope = [=](double x) { return (exponent + 1) * size(x); },
        .curvature = [=](double x) { return x == 0 ? 0 : (exponent + 1) * exponent * size(x) / x; },
        .bend = with_the_sign,
        .turn = 0};
}

}  // namespace rltasl
