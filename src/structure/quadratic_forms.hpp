#pragma once

#include <vector>
#include "exact/exact_polynomial.hpp"
#include "model/model.hpp"

namespace rltasl {

/// Groups the quadratic terms that share variables.
[[nodiscard]] std::vector<ExactPolynomial> quadratic_components(const ExactPolynomial& polynomial);

/// A part of a row's quadratic terms, as sign·form, where the form may be positive semidefinite.
struct SignedForm {
    double sign;
    ExactPolynomial form;
    bool is_pressed_down;  ///< Whether the row only keeps the form from being large.

    SignedForm(const ExactPolynomial& component, Interval sides)
        : sign(component.terms().front().coefficient > 0 ? 1 : -1),
          form(sign > 0 ? component : -component),
          is_pressed_down(std::isinf(sign > 0 ? sides.lower : sides.upper)) {}
};

/// The objective is pressed down, as a row with these sides is.
constexpr Interval kObjectiveSides{-kInfinity, 0};

/// Whether the model is quadratic and, but for its integers, convex.
[[nodiscard]] bool is_convex_quadratic(const Model& model);

}  // namespace rltasl
