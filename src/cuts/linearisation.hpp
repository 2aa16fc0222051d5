#pragma once

#include "rlt/lifted_model.hpp"

namespace rltasl {

/// The value of a polynomial with its monomials read from `point`.
[[nodiscard]] double linearised(const Polynomial& polynomial, const Lifting& lifting,
                                const LiftedPoint& point);

/// For a cut whose coefficients each took a dozen roundings, and that has no room to spare far from
/// where it touches.
constexpr Inexactness kRoundedCut{.relative = 16 * kEpsilon};

/// The constraint `body` ≥ 0, loosened for the rounding in coefficients that were computed for use
/// near `point`.
[[nodiscard]] Constraint non_negative(Polynomial body, const Lifting& lifting,
                                      const LiftedPoint& point);

}  // namespace rltasl
