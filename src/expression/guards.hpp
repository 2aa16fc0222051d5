#pragma once

#include <span>
#include <vector>

#include "expression/problem.hpp"

namespace rltasl::nl {

/// What starts at a node of an expression in postfix.
enum class Guard : char {
    kNone,
    kIfTrue,   ///< The `then` of an if, or the second part of an `and`.
    kIfFalse,  ///< The second part of an `or`.
    kElse,
};

/// Whether the operator evaluates its later operands only if the first says so.
[[nodiscard]] inline bool is_guarding(int opcode) {
    return opcode == kIf || opcode == kAnd || opcode == kOr;
}

/// One for each node, or none if no operator is guarding.
[[nodiscard]] std::vector<Guard> guards_in(std::span<const Node> postfix);

}  // namespace rltasl::nl
