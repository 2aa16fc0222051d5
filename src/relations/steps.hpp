#pragma once

#include <memory>

#include "relations/univariate.hpp"

// Functions that jump, and whose result is an integer variable. At a jump their relations allow
// both values, so a bound also holds for the limit from the open side.

namespace rltasl {

/// 1 if x > 0, and otherwise 0. `is_whole` says that x is whole, and then nothing is open.
[[nodiscard]] std::shared_ptr<const Univariate> make_positive_test(bool is_whole);

[[nodiscard]] std::shared_ptr<const Univariate> make_floor();

}  // namespace rltasl
