#pragma once

#include "proof/inferences.hpp"

// Facts of the form q ≥ c that hold in both cases of a split. Each function finds the best c that
// its arguments prove on `box`, and gives null if there is none.

namespace rltasl {

/// Adds a combination without a frame as a fact.
[[nodiscard]] FactRef keep_sum(ProofCase& proof, const Combination& combination, const Box& box);

/// One case of a split on a whole polynomial: a combination, and the weight that the case's own
/// bound on that polynomial gets in it.
struct SplitSide {
    Combination combination;
    Number weight;
};

/// For whole ≤ at, and whole ≥ at + 1. Where rounding has left a slope towards an infinite bound,
/// it changes that coefficient of q.
[[nodiscard]] FactRef prove_split_cut(ProofCase& proof, ExactPolynomial q,
                                      const ExactPolynomial& whole, const Number& at,
                                      std::array<SplitSide, 2> sides, const Box& box);

/// For each value of a binary, by a combination on the box that FBBT then leaves.
[[nodiscard]] FactRef prove_by_probing(ProofCase& proof, const ExactPolynomial& q,
                                       VariableId binary, std::array<Combination, 2> combinations,
                                       Implications& implications, const Box& box);

/// Empties a case whose fact `denial` denies what the combination proves of its polynomial.
void refute(ProofCase& contrary, std::int64_t denial, Combination combination);

}  // namespace rltasl
