#pragma once

#include "context/context.hpp"

namespace rltasl {

/// Branch-and-bound from the model's box. Throws UserError if `boundfactors=full` would need too
/// many rows.
[[nodiscard]] SearchOutcome search_tree(const Task& task);

}  // namespace rltasl
