#pragma once

#include "expression/problem.hpp"

namespace rltasl::nl {

/// The problem as a certificate states it: with variables, rows and ordered sets in place of
/// quotients, roots, abs, min, max and complementarity, in the order of docs/certificate-format.md.
/// Its one objective is the given one. Throws UserError if it has any other function, or a degree
/// past the checker's limit.
[[nodiscard]] Problem polynomial_form(const Problem& problem, const Objective& objective);

}  // namespace rltasl::nl
