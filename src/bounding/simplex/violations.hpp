#pragma once

#include "bounding/simplex/linear_relaxation.hpp"

namespace rltasl {

/// The paper's measure: for each variable j, the sum of |X_J − x_j·X_{J−j}| over the columns J.
[[nodiscard]] Point plain_violations(const LinearRelaxation& relaxation, const LiftedPoint& point);

/// The same with each column weighted by how much it matters: its coefficient in the Lagrangian,
/// and in the constraints that the solution violates. The solution must have a point.
[[nodiscard]] Point weighted_violations(const LinearRelaxation& relaxation,
                                        const SafeSolution& solution);

}  // namespace rltasl
