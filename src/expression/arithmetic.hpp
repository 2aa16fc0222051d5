#pragma once

#include <span>

#include "exact/enclosure.hpp"

// The operators of the format. A result is not finite where the operator is not defined, where it
// overflows a double, or where the operands are too wide to tell.
//
// A jump (floor, ceil, a comparison, a condition) and the edge of a domain see the double that an
// operand rounds to, as in a modelling system, so that floor(1/0.1) is 10. Nothing else is rounded.

namespace rltasl::nl {

/// Whether it is floor, ceil, a comparison, `and`, `or` or `not`.
[[nodiscard]] bool is_jump(int opcode);

/// Whether it is a function of one argument that the C library rounds, such as sin or sqrt.
[[nodiscard]] bool is_elementary(int opcode);

/// Encloses the value, in extended precision.
[[nodiscard]] Ball apply_operator(int opcode, std::span<const Ball> operands);

/// Encloses it in the digits that the thread has chosen, far more slowly.
[[nodiscard]] Enclosure apply_operator(int opcode, std::span<const Enclosure> operands);

/// The same, but jumps and edges see their operands as they are.
[[nodiscard]] Enclosure apply_unrounded(int opcode, std::span<const Enclosure> operands);

/// Rounds every result, as a modelling system does.
[[nodiscard]] double apply_operator(int opcode, std::span<const double> operands);

/// The value itself where that is rational, and otherwise 31 digits of it.
[[nodiscard]] Number apply_operator(int opcode, std::span<const Number> operands);

}  // namespace rltasl::nl
