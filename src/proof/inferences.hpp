#pragma once

#include "domain/implications.hpp"
#include "proof/proof_case.hpp"

namespace rltasl {

/// Adds the steps of a run of FBBT on `model`, whose relations must be ordered sets. `box` is the
/// one that it started from, and is narrowed as the case is.
void add_inferences(ProofCase& proof, const Model& model, std::span<const FactRef> rows,
                    std::span<const Inference> inferences, Box& box);

/// For a case whose box is one point: finds a row that is violated there, or else holds the
/// objective's value.
void add_evaluation(ProofCase& proof, const Point& point);

/// Those of the inferences on which the ranges of `wanted` rest, and the last if it `refutes`.
[[nodiscard]] std::vector<Inference> needed_of(const Model& model,
                                               std::span<const Inference> inferences,
                                               std::span<const VariableId> wanted, bool refutes);

}  // namespace rltasl
