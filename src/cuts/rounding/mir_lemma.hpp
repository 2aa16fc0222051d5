#pragma once

#include "cuts/rounding/mir_proof.hpp"

namespace rltasl {

/// Derives the cut in a proof, from the split that it rests on. The lifting and the LP must
/// outlive the result.
[[nodiscard]] CutProof proof_of(const LinearCut& cut, const Lifting& lifting, const LpView& lp);

}  // namespace rltasl
