#pragma once

#include "local/derivatives.hpp"
#include "support/deadline.hpp"

// Searches for a local minimum within a box, from a start, ignoring integrality. They stop once
// they have done `budget` of work.

namespace rltasl {

struct LocalSolution {
    Point point;  ///< The last iterate, which need not be feasible.
    Work work = 0;
};

/// An augmented Lagrangian method with projected Newton steps on dense matrices, for small models.
[[nodiscard]] LocalSolution solve_by_newton(Derivatives& derivatives, const Box& box, Point start,
                                            const Deadline& deadline, Work budget);

/// An interior-point method on sparse matrices.
[[nodiscard]] LocalSolution solve_by_interior_method(Derivatives& derivatives, const Box& box,
                                                     Point start, const Deadline& deadline,
                                                     Work budget);

/// A sequence of LPs, for models whose optimum is at or near a vertex of their linearisation.
[[nodiscard]] LocalSolution solve_by_successive_lps(Derivatives& derivatives, const Box& box,
                                                    Point start, const Deadline& deadline,
                                                    Work budget);

/// Ignores the objective, and looks for a point near the start that meets the rows to `tolerance`.
[[nodiscard]] LocalSolution restore_feasibility(Derivatives& derivatives, const Box& box,
                                                Point start, double tolerance,
                                                const Deadline& deadline, Work budget);

}  // namespace rltasl
