#pragma once

#include "expression/problem.hpp"

namespace rltasl::nl {

/// The row that says a condition is true. A comparison with ≤, ≥ or =, alone or as what an
/// indicator implies, becomes a difference, so that `feastol` applies to it.
[[nodiscard]] Row logical_row(std::vector<Node> condition, std::string name);

}  // namespace rltasl::nl
