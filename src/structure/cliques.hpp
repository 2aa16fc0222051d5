#pragma once

#include <optional>
#include <vector>

#include "model/model.hpp"
#include "support/deadline.hpp"

namespace rltasl {

/// Variables, in order.
using Clique = std::vector<VariableId>;

/// The maximal cliques of a chordal graph in which each constraint, and each term of the objective,
/// lies within a clique. What one shares with later ones is all in one of those. Gives nothing if
/// it finds no such graph with cliques of at most `size` variables before the deadline.
[[nodiscard]] std::optional<std::vector<Clique>> chordal_cliques(const Model& model, int size,
                                                                 const Deadline& deadline = {});

}  // namespace rltasl
