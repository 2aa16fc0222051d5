#pragma once

#include "support/listed.hpp"
#include "tree/frontier.hpp"

namespace rltasl {

struct SelectionRequest {
    const Context& context;
    const Frontier& frontier;  ///< It has an open node.

    /// The open children of the thread's last node, the more promising first.
    std::span<const std::int64_t> children;
    std::int64_t plunge_length;  ///< The nodes taken since the last selector of the list chose.
};

/// Gives one of the open nodes, or null to leave the choice to the next.
using NodeSelector = const Node*(const SelectionRequest&);

/// In the order in which they are asked. The last always chooses.
[[nodiscard]] std::span<const Listed<NodeSelector>> node_selectors();

}  // namespace rltasl
