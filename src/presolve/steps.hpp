#pragma once

#include "presolve/reduction.hpp"
#include "support/deadline.hpp"

// The steps of presolve. Each keeps the optimal value, and returns whether it changed the model.

namespace rltasl {

/// Substitutes out each continuous variable that only passes one row's value on to the objective.
bool substitute_objective_variables(Reduction& reduction);

/// Substitutes out fixed variables, nearly fixed ones, and linear ones that nothing keeps from
/// their best bound.
bool fix_variables(Reduction& reduction);

/// Substitutes out each variable that a linear equation holds alone.
bool solve_singleton_equations(Reduction& reduction);

/// Fixes each unbounded variable along which the objective has a known sign of slope, such as a
/// price times the slack of a row, if no constraint stands in the way.
bool fix_monotone_variables(Reduction& reduction);

/// Moves the origin to where large terms cancel, so that double holds what is left of them.
bool recentre_variables(Reduction& reduction);

/// Replaces each power of a binary by the binary.
bool reduce_powers_of_binaries(Reduction& reduction);

/// Uses linear equations in two variables to substitute out one of them.
bool aggregate_variables(Reduction& reduction);

/// Makes one row of those that have the same body, or its negative.
bool merge_parallel_rows(Reduction& reduction);

/// Makes a binary of each variable in no constraint along which the objective is concave.
bool move_to_vertices(Reduction& reduction);

/// Propagates bounds, and drops the rows that they then imply.
bool tighten_bounds(Reduction& reduction);

/// Tries each binary at 0 and at 1, and keeps the bounds that both cases imply.
bool probe_binaries(Reduction& reduction, const Deadline& deadline);

/// Shrinks big-M coefficients of binaries to what the bounds need.
bool tighten_coefficients(Reduction& reduction);

/// Splits monomials that have too many divisors to lift, by giving their halves variables.
bool split_long_monomials(Reduction& reduction, double most_divisors);

/// Whether the model is quadratic and, but for its integers, convex.
[[nodiscard]] bool is_convex_quadratic(const Model& model);

/// Rewrites convex quadratic forms as sums of squares of new variables, so that tangents describe
/// them exactly and no branching is needed.
bool diagonalise_convex_forms(Reduction& reduction);

}  // namespace rltasl
