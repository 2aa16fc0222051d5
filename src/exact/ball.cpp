#include "exact/ball.hpp"

#include <utility>

namespace rltasl {
namespace {

/// Radii are rounded too, in a few operations each.
constexpr long double kRadiusGrowth = 1 + 8 * kLongEpsilon;

/// Two numbers of half the digits each, whose sum is x (Veltkamp).
std::pair<long double, long double> halves_of(long double x) {
    constexpr int kHalfDigits = (std::numeric_limits<long double>::digits + 1) / 2;
    constexpr long double kSplitter = static_cast<long double>(1ULL << kHalfDigits) + 1;
    const long double scaled = kSplitter * x;
    const long double high = scaled - (scaled - x);
    return {high, x - high};
}

/// a·b − product, exactly, for the rounded product of the two (Dekker).
long double product_error(long double a, long double b, long double product) {
    const auto [a_high, a_low] = halves_of(a);
    const auto [b_high, b_low] = halves_of(b);
    return ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low;
}

double double_below(long double x) {
    const auto nearest = static_cast<double>(x);
    return nearest > x ? std::nextafter(nearest, -kInfinity) : nearest;
}

}  // namespace

Interval Ball::enclosure() const {
    if (!std::isfinite(centre + radius)) return {};
    const long double reach = radius == 0 ? 0 : radius + kLongEpsilon * (std::abs(centre) + radius);
    return {double_below(centre - reach), -double_below(-centre - reach)};
}

Ball operator+(const Ball& a, const Ball& b) {
    const long double sum = a.centre + b.centre;
    return {sum,
            (a.radius + b.radius + std::abs(sum_error(a.centre, b.centre, sum))) * kRadiusGrowth};
}

Ball operator*(const Ball& a, const Ball& b) {
    const long double product = a.centre * b.centre;
    const long double spread =
        a.radius * (std::abs(b.centre) + b.radius) + b.radius * std::abs(a.centre);
    return {product,
            (spread + std::abs(product_error(a.centre, b.centre, product))) * kRadiusGrowth};
}

Ball operator/(const Ball& a, const Ball& b) {
    const long double ratio = a.centre / b.centre;
    if (b.may_be_zero()) return {ratio, kInfinity};
    const Ball rest = a - Ball(ratio) * b;
    return {ratio, (std::abs(rest.centre) + rest.radius) / (std::abs(b.centre) - b.radius) *
                       kRadiusGrowth};
}

}  // namespace rltasl
