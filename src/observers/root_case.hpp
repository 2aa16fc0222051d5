#pragma once

#include "presolve/reduction.hpp"

namespace rltasl {

/// Gives the proof the facts of a presolved model, which must have a proof, and returns the case of
/// its whole box. `step` is that of the objective's values, or 0.
[[nodiscard]] ProofCase root_case(const Presolved& presolved, double step, bool is_first_order);

}  // namespace rltasl
