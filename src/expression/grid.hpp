#pragma once

#include <optional>

#include "exact/exact_polynomial.hpp"

// The values that a polynomial in integers can take.

namespace rltasl {

/// For each variable a whole number that makes it whole when they are multiplied, or 0 if it is
/// continuous.
using Denominators = IndexedVector<VariableId, int>;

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

/// The denominator of a variable that equals the polynomial.
[[nodiscard]] int denominator_of(const ExactPolynomial& polynomial,
                                 const Denominators& denominators);

/// A range around zero, strictly within which the polynomial on `grid` takes no value but zero.
[[nodiscard]] Interval gap_around_zero(const Grid& grid);

}  // namespace rltasl
