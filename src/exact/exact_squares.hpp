#pragma once

#include <optional>
#include <vector>

#include "exact/exact_polynomial.hpp"

namespace rltasl {

/// weight·(form)², with a positive weight and a linear form.
struct Square {
    Number weight;
    ExactPolynomial form;
    VariableId pivot;  ///< It has the coefficient 1, and is in no later square.
};

using Squares = std::vector<Square>;

/// Squares whose sum differs from the quadratic only by a constant, by Cholesky's method with
/// pivoting. Nothing if there are none, or if it is too large.
[[nodiscard]] std::optional<Squares> exact_squares(const ExactPolynomial& quadratic);

}  // namespace rltasl
