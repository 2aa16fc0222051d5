#pragma once

#include <span>

#include "exact/number.hpp"

namespace rltasl::nl {

/// Applies an operator of the format. The four operations and whole powers are exact; any other
/// function has the 19 digits of extended precision. Not finite where it is not defined.
[[nodiscard]] Number apply_operator(int opcode, std::span<const Number> operands);

/// Encloses the same value, far more quickly. The radius may be infinite.
[[nodiscard]] Ball apply_operator(int opcode, std::span<const Ball> operands);

}  // namespace rltasl::nl
