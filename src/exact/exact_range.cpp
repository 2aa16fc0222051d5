#include "exact/exact_range.hpp"

#include <algorithm>

namespace rltasl {
namespace {

ExactRange between(const Number& lower, const Number& upper) {
    return {lower.is_finite() ? lower : -kInfinity, upper.is_finite() ? upper : kInfinity};
}

Number product_of_ends(const Number& a, const Number& b) {
    return a.is_zero() || b.is_zero() ? Number() : a * b;
}

ExactRange range_of_power(Interval x, int exponent) {
    if (exponent == 1) return ExactRange::of(x);
    if (exponent % 2 == 0) x = {std::abs(x.clamp(0)), x.magnitude()};
    return between(whole_power(Number(x.lower), exponent), whole_power(Number(x.upper), exponent));
}

/// Of a·x² + b·x, which is a·((x + h)² − h²) for h = b/2a.
ExactRange range_of_parabola(const Number& a, const Number& b, Interval x) {
    const Number h = b / (2 * a);
    if (!h.is_finite()) return {};
    const ExactRange shifted = ExactRange::of(x) - -h;
    const Number nearest = std::clamp(Number(), shifted.lower, shifted.upper);
    const Number farthest = std::max(-shifted.lower, shifted.upper);
    return a * (between(nearest * nearest, farthest * farthest) - h * h);
}

}  // namespace

ExactRange operator+(const ExactRange& a, const ExactRange& b) {
    return between(a.lower + b.lower, a.upper + b.upper);
}

ExactRange operator-(const ExactRange& a, const Number& b) {
    return between(a.lower - b, a.upper - b);
}

ExactRange operator*(const Number& factor, const ExactRange& a) {
    const Number first = product_of_ends(factor, a.lower);
    const Number second = product_of_ends(factor, a.upper);
    return factor > 0 ? between(first, second) : between(second, first);
}

ExactRange operator*(const ExactRange& a, const ExactRange& b) {
    const auto [lower, upper] =
        std::minmax({product_of_ends(a.lower, b.lower), product_of_ends(a.lower, b.upper),
                     product_of_ends(a.upper, b.lower), product_of_ends(a.upper, b.upper)});
    return between(lower, upper);
}

ExactRange exact_range(const ExactTerm& term, const Box& box) {
    if (!term.coefficient.is_finite()) return {};
    std::optional<ExactRange> range;
    term.monomial.for_each_power([&](VariableId j, int exponent) {
        const ExactRange power = range_of_power(box[j], exponent);
        range = range ? *range * power : power;
    });
    return term.coefficient * range.value_or(ExactRange{1, 1});
}

ExactRange exact_range(const ExactPolynomial& polynomial, const Box& box) {
    ExactRange sum{0, 0};
    for (const ExactTerm& term : polynomial.terms()) {
        const Monomial& m = term.monomial;
        if (m.degree() == 1 && !polynomial.coefficient(m * m).is_zero()) continue;
        const Number slope = m.degree() == 2 && m[0] == m[1] ? polynomial.coefficient({m[0]}) : 0;
        sum = sum + (slope.is_zero() ? exact_range(term, box)
                                     : range_of_parabola(term.coefficient, slope, box[m[0]]));
    }
    return sum;
}

}  // namespace rltasl
