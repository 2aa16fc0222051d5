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

Ball Ball::lower() const {
    return radius == 0 ? centre : centre - (radius + kLongEpsilon * (std::abs(centre) + radius));
}

Interval Ball::enclosure() const {
    if (!is_finite()) return {};
    return {double_below(lower().centre), -double_below(-upper().centre)};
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

Ball sum_of(std::span<const Ball> terms) {
    long double sum = 0;
    Ball errors;
    for (const Ball& term : terms) {
        const long double next = sum + term.centre;
        errors = errors + Ball(sum_error(sum, term.centre, next), term.radius);
        sum = next;
    }
    return errors + sum;
}

Ball hull(const Ball& a, const Ball& b) {
    if (!a.is_finite() || !b.is_finite()) return std::nanl("");
    const long double centre = a.centre + (b.centre - a.centre) / 2;
    const auto reach = [&](const Ball& x) { return std::abs(x.centre - centre) + x.radius; };
    return {centre, std::max(reach(a), reach(b)) * kRadiusGrowth};
}

}  // namespace rltasl
