#pragma once

#include "expression/results.hpp"

namespace rltasl {

/// Where functions of one variable make a quotient 0/0, as in (1 − cos x)/x², no relaxation can
/// bound it: near there the dividend has lost all its digits. This adds rows that hold `quotient`
/// between two parabolas, from Taylor's theorem. They cut off no point at which it is defined.
void bound_at_removable_pole(VariableId quotient, const ExactPolynomial& dividend,
                             const ExactPolynomial& divisor, const Results& results,
                             Algebra& algebra);

}  // namespace rltasl
