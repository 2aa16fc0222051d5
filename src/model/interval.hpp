#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace rltasl {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

/// A closed range of reals. Its arithmetic rounds outward, so a result contains the true range.
struct Interval {
    double lower = -kInfinity;
    double upper = kInfinity;

    [[nodiscard]] bool is_empty() const { return lower > upper; }
    [[nodiscard]] bool is_point() const { return lower == upper; }
    [[nodiscard]] bool is_finite() const { return lower > -kInfinity && upper < kInfinity; }
    [[nodiscard]] bool contains(double x) const { return lower <= x && x <= upper; }
    [[nodiscard]] double width() const { return upper - lower; }
    [[nodiscard]] double centre() const { return 0.5 * lower + 0.5 * upper; }
    [[nodiscard]] double magnitude() const { return std::max(std::abs(lower), std::abs(upper)); }
    [[nodiscard]] double clamp(double x) const { return std::min(std::max(x, lower), upper); }
    bool operator==(const Interval&) const = default;
};

/// A number at least one unit in the last place below `x`. Zero stays zero, so that signs survive,
/// and an overflow comes back to the largest finite number.
[[nodiscard]] inline double round_down(double x) {
    return std::min(x * (x > 0 ? 1 - kEpsilon : 1 + kEpsilon), std::numeric_limits<double>::max());
}

[[nodiscard]] inline double round_up(double x) { return -round_down(-x); }

[[nodiscard]] inline Interval outward(double lower, double upper) {
    return {round_down(lower), round_up(upper)};
}

/// Moves each end outward by the share `blur` of its own size, which must be 0 or at least
/// kEpsilon.
[[nodiscard]] inline Interval blurred(Interval a, double blur) {
    if (blur == 0) return a;
    return outward(a.lower * (a.lower > 0 ? 1 - blur : 1 + blur),
                   a.upper * (a.upper > 0 ? 1 + blur : 1 - blur));
}

/// a + b − sum, exactly, for the rounded sum of the two (Knuth's two-sum).
template <typename Real>
[[nodiscard]] Real sum_error(Real a, Real b, Real sum) {
    const Real b_part = sum - a;
    return (a - (sum - b_part)) + (b - b_part);
}

/// The product of two ends of intervals, in which zero times infinity is zero.
[[nodiscard]] inline double times(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

[[nodiscard]] inline Interval operator-(Interval a) { return {-a.upper, -a.lower}; }

[[nodiscard]] inline Interval operator+(Interval a, Interval b) {
    return outward(a.lower + b.lower, a.upper + b.upper);
}

[[nodiscard]] inline Interval operator-(Interval a, Interval b) { return a + -b; }

[[nodiscard]] inline Interval operator*(double factor, Interval a) {
    if (factor == 0) return {0, 0};
    return factor > 0 ? outward(factor * a.lower, factor * a.upper)
                      : outward(factor * a.upper, factor * a.lower);
}

[[nodiscard]] inline Interval operator*(Interval a, Interval b) {
    const auto [lower, upper] = std::minmax({times(a.lower, b.lower), times(a.lower, b.upper),
                                             times(a.upper, b.lower), times(a.upper, b.upper)});
    return outward(lower, upper);
}

[[nodiscard]] inline Interval intersection(Interval a, Interval b) {
    return {std::max(a.lower, b.lower), std::min(a.upper, b.upper)};
}

/// The smallest interval that holds both. Either may be empty.
[[nodiscard]] inline Interval hull(Interval a, Interval b) {
    if (a.is_empty()) return b;
    if (b.is_empty()) return a;
    return {std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
}

/// The range of x^exponent, for an exponent of at least 1.
[[nodiscard]] Interval power(Interval x, int exponent);

/// Encloses the x in `within` for which x^exponent lies in `value`. May be empty.
[[nodiscard]] Interval root(Interval value, int exponent, Interval within);

/// Encloses the x in `within` for which x·y lies in `product` for some y in `factor`. May be empty.
[[nodiscard]] Interval quotient(Interval product, Interval factor, Interval within);

}  // namespace rltasl
