#pragma once

#include <array>
#include <memory>

#include "relations/shapes.hpp"
#include "relations/univariate.hpp"

namespace rltasl {

/// The handler of a function that is continuous but for a pole.
[[nodiscard]] std::shared_ptr<const Univariate> make_continuous(Shape shape);

/// No function has a pole anywhere else.
inline constexpr std::array kPossiblePoles{-1.0, 0.0, 1.0};

/// Whether the function has no finite value somewhere on `x`, overflow apart.
[[nodiscard]] bool is_partial_on(const Univariate& function, Interval x);

/// Whether a model cannot be evaluated where the argument is 0, so that its points keep clear of
/// it.
[[nodiscard]] bool excludes_zero(const Univariate& function);

}  // namespace rltasl
