#pragma once

#include "bounding/simplex/linear_relaxation.hpp"
#include "lp/engines/engines.hpp"

// The paper's way with integers: the relaxation of each node is a MILP.

namespace rltasl {

/// A MILP engine's bound is taken on trust, and its absolute tolerances mean nothing beside vast
/// products or coefficients. Such a box is split on the LP's bound until they have shrunk, as is
/// one whose LP proves no bound or whose integers lack one.
[[nodiscard]] bool suits_a_milp_engine(const LinearRelaxation& relaxation,
                                       const SafeSolution& solution);

/// Solves the relaxation with its integers whole, until its bound is within `gap` of its optimum,
/// and adds the work to `work`. `start` is a point of the model to try first. The solution has no
/// multipliers.
[[nodiscard]] SafeSolution solve_as_milp(const LinearRelaxation& relaxation, lp::MilpEngine& engine,
                                         const BoundRequest& request,
                                         const std::optional<Point>& start, double gap, Work& work);

}  // namespace rltasl
