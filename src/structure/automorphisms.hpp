#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "support/deadline.hpp"

namespace rltasl {

/// A graph without loops or repeated edges, whose vertices have colours.
struct ColouredGraph {
    std::vector<int> colours;
    std::vector<std::pair<int, int>> edges;
};

/// For each vertex, the lowest one that an automorphism maps it to. Nothing if the search for them
/// runs out of time or of `visits`, which it reduces by the vertices that it has handled.
[[nodiscard]] std::optional<std::vector<int>> orbits_of(const ColouredGraph& graph, double& visits,
                                                        const Deadline& deadline);

}  // namespace rltasl
