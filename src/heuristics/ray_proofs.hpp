#pragma once

#include "presolve/postsolve.hpp"

// Exact proofs that the objective improves without end. Its slope must exceed the doubt of the
// data.

namespace rltasl {

using Direction = IndexedVector<VariableId, Number>;

/// Whether a move of that sign never meets an end of the range.
[[nodiscard]] bool is_open_towards(Interval range, double move);

/// Whether every feasible point stays feasible along the direction, while the objective falls
/// without end. The model must minimise, and have no definitions.
[[nodiscard]] bool is_ray_from_anywhere(const ExactModel& model, const Direction& direction);

/// Whether the curve is exactly feasible at all large whole values of its parameter, and the
/// objective improves along it without end.
[[nodiscard]] bool is_unbounded_curve(const ExactModel& model, Curve curve);

}  // namespace rltasl
