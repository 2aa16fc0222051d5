#pragma once

#include "repair/iterate.hpp"
#include "support/deadline.hpp"

namespace rltasl {

/// The shortest step within `box` that satisfies the iterate's linearised rows or, if none does,
/// comes nearest to that. Values that are whole or at a bound move only if they must. `damping` is
/// Levenberg and Marquardt's, for rows of length 1.
[[nodiscard]] Point correction(const Iterate& iterate, const Box& box, double damping,
                               const Deadline& deadline);

}  // namespace rltasl
