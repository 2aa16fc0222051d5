#pragma once

#include "context/context.hpp"

// Between a running search and its stored state.

namespace rltasl {

/// The state of the task's search with that bound, but for its tree or its parts.
[[nodiscard]] SearchState state_of(const Task& task, std::int64_t nodes, double bound);

[[nodiscard]] IndexedVector<VariableId, StoredAxis> axes_of(const Task& task);

/// Offers the stored point to the incumbent, which judges it as any other.
void offer_stored_point(const Task& task, const SearchState& state, std::string_view source);

/// The stored tree in the task's variables, or nothing if it cannot close the task's gap. If it was
/// grown on another presolved model, this one must keep every optimum that that one kept. Its nodes
/// then lose the ranges of variables that are not in both, and so may overlap.
[[nodiscard]] std::optional<TreeState> resumed_tree(const Task& task);

/// The smallest box that holds all open nodes.
[[nodiscard]] Box hull_of(const TreeState& tree);

}  // namespace rltasl
