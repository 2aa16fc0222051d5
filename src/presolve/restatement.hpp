#pragma once

#include "exact/exact_model.hpp"
#include "proof/proof_case.hpp"

// Ways to derive a row that presolve has changed from `row.fact`, which it was before.

namespace rltasl {

[[nodiscard]] std::vector<FactRef> facts_of(const ExactModel& model);

/// The values that the row allows its body.
[[nodiscard]] ExactRange range_of(const ExactRow& row);

/// Whether the row holds if its body is in `proved`, once it has lost any side that the box implies
/// and been charged a little error. Only then is the row changed.
[[nodiscard]] bool fit(ExactRow& row, const ExactRange& proved, const Box& box, bool is_objective);

/// The multiple of the old fact that cancels the row's last term.
[[nodiscard]] Combination as_multiple(const ExactRow& row);

/// Adds squares that cancel the products of two variables in the remainder, at the cost of its
/// diagonal. Returns whether there are any.
[[nodiscard]] bool add_dominated_squares(Combination& combination, const ExactRow& row,
                                         const Box& box);

/// For an inequality in which only the coefficients of binaries have changed. Each has a value at
/// which the box implies the row, and where all have the other, the old fact does.
[[nodiscard]] bool prove_by_switches(ProofCase& proof, ExactRow& row, const ExactModel& model,
                                     Box box);

}  // namespace rltasl
