#pragma once

#include <memory>

#include "relations/univariate.hpp"

// Functions that jump, and whose result is an integer variable. At a jump their relations allow
// both values, so a bound also holds for the limit from the open side.

namespace rltasl {

/// 1 if x is above `threshold`, and 0 if it is not above its lower end. In between it may be
/// either.
[[nodiscard]] std::shared_ptr<const Univariate> make_threshold_test(Interval threshold);

[[nodiscard]] std::shared_ptr<const Univariate> make_floor();

// These two are for an x that is whole, and leave nothing open.

/// 1 if x > 0, and otherwise 0.
[[nodiscard]] std::shared_ptr<const Univariate> make_whole_test();

/// The floor of x over `divisor`, which is whole and positive.
[[nodiscard]] std::shared_ptr<const Univariate> make_whole_floor(double divisor);

}  // namespace rltasl
