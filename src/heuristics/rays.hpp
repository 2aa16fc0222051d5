#pragma once

#include "lp/engine.hpp"
#include "presolve/reduction.hpp"

// Searches for a proof that a model is unbounded.

namespace rltasl {

/// Whether the linear variables have a direction that lowers the objective without end from every
/// feasible point.
[[nodiscard]] bool has_linear_ray(const Presolved& presolved, lp::Engine& engine,
                                  const Deadline& deadline);

/// Whether one of a few simple directions from near `point`, which is a feasible one of the
/// presolved model, proves the original unbounded.
[[nodiscard]] bool starts_a_ray(const ExactModel& original, const Presolved& presolved,
                                const Point& point);

}  // namespace rltasl
