#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "bounding/simplex/lagrangian_bound.hpp"
#include "exact/number.hpp"
#include "support/allowance.hpp"

namespace rltasl {

/// Columns of an LP, each with its coefficient.
using Slopes = std::vector<std::pair<int, Number>>;

constexpr int kCostRow = -1;

/// The coefficients that a row of an LP, or its cost, had before rounding; nothing if they are not
/// known.
using TrueSlopes = std::function<std::optional<Slopes>(int row)>;

/// As `lagrangian_bound`, but from multipliers in fractions. That is slower, and succeeds where
/// enclosures cannot decide: where columns depend on each other, where a multiplier must be exactly
/// zero, and where a long elimination would blow the enclosures up.
[[nodiscard]] LagrangianBound exact_bound(const InexactProblem& problem,
                                          const TrueSlopes& true_slopes,
                                          std::span<const double> multipliers,
                                          std::span<const double> point, Allowance& allowance);

}  // namespace rltasl
