#pragma once

#include <optional>
#include <vector>

#include "exact/exact_squares.hpp"

// Ways to write a positive semidefinite quadratic form as a sum of squares. Each is Cholesky's
// method with pivoting, and gives nothing if the form is not, or is too large.

namespace rltasl {

/// Squares that differ from the form by what looks like rounding. Nothing is proved of them.
[[nodiscard]] std::optional<Squares> rounded_squares(const ExactPolynomial& form);

/// The most by which the squares differ from the form on `box`.
[[nodiscard]] double difference_on(const Box& box, const ExactPolynomial& form,
                                   const Squares& squares);

/// Squares whose sum is nowhere above the form, and below it only by rounding. The form must be
/// positive definite.
[[nodiscard]] std::optional<Squares> squares_below(const ExactPolynomial& form);

}  // namespace rltasl
