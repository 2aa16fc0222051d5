#pragma once

#include <optional>
#include <span>

#include "exact/sign_system.hpp"

namespace rltasl {

/// An exact solution of the system, near a point that misses it only by rounding or an engine's
/// tolerance. Nothing if there is none nearby, or if the allowance runs out.
///
/// It is iterative refinement (Gleixner, Steffy and Wolter, 2016): an LP in double finds the least
/// change that mends the magnified violations. That LP also gives a margin to each inequality that
/// can have one, so that only the other conditions need solving in fractions.
[[nodiscard]] std::optional<RationalVector> solution_near(const SignSystem& system,
                                                          std::span<const double> start,
                                                          Allowance& allowance);

/// What that may take for the multipliers of an LP, after `work` on it and those before it.
[[nodiscard]] Allowance allowance_for_exactness(const Deadline& deadline, Work work);

}  // namespace rltasl
