#pragma once

#include <optional>

#include "exact/exact_polynomial.hpp"

// The values that a polynomial in integers can take.

namespace rltasl {

/// What is known of a quantity whose values are fractions. Each part is 0 if nothing is.
struct Denominator {
    int common = 0;   ///< One that all the values have.
    int largest = 0;  ///< No value needs a larger one. A quotient of integers has only this.
};

inline constexpr Denominator kWholeValues{.common = 1, .largest = 1};

using Denominators = IndexedVector<VariableId, Denominator>;

/// A polynomial as origin + step·count + residual, in which the count takes only whole values.
struct Grid {
    Number origin;
    Number step;  ///< Positive.
    ExactPolynomial count;
    Interval residual;  ///< On the box. It comes from data such as 0.1, which is not quite 1/10.

    [[nodiscard]] bool is_exact() const { return residual == Interval{0, 0}; }
    [[nodiscard]] Number value_at(double k) const { return origin + step * k; }

    /// The count at which the polynomial is nearest to zero, unless doubles cannot count that far.
    [[nodiscard]] std::optional<double> count_nearest_zero() const;
};

/// The grid whose step is `unit` over a whole number, if the coefficients fit one that is not too
/// fine.
[[nodiscard]] std::optional<Grid> grid_of(const ExactPolynomial& polynomial, const Number& unit,
                                          const Denominators& denominators, const Box& box);

/// A grid of any step, and an exact one if there is such.
[[nodiscard]] std::optional<Grid> grid_of(const ExactPolynomial& polynomial,
                                          const Denominators& denominators, const Box& box);

[[nodiscard]] Denominator denominator_of(const ExactPolynomial& polynomial,
                                         const Denominators& denominators);

/// That of p/q^exponent, where q is at most `magnitude` in size.
[[nodiscard]] Denominator denominator_of_quotient(Denominator p, Denominator q, double magnitude,
                                                  double exponent);

/// The fraction that `x` is but for rounded data, if there is one with a small denominator.
[[nodiscard]] std::optional<Number> fraction_near(double x);

/// A range around zero, strictly within which the polynomial takes no value but zero.
[[nodiscard]] Interval gap_around_zero(const ExactPolynomial& polynomial,
                                       const Denominators& denominators, const Box& box);

}  // namespace rltasl
