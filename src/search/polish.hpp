#pragma once

#include <functional>

#include "repair/repair.hpp"

namespace rltasl {

/// Turns values such as 89.9999999995 into the short decimals or the bounds that they stand for, if
/// the point then misses no row by more than rounding or than before, and `will_do`. Otherwise it
/// stays as it is. It costs at most three verdicts. Objectives are in the sense of minimising.
[[nodiscard]] FeasiblePoint polished(FeasiblePoint found, const ExactModel& model,
                                     const Repair& repair,
                                     const std::function<bool(const FeasiblePoint&)>& will_do);

}  // namespace rltasl
