#pragma once

#include "tree/node.hpp"

namespace rltasl {

/// Splits a node on the relation that `point` violates most. With no point, any relation that is
/// still undecided will do. Gives no children if there is none.
[[nodiscard]] std::vector<Node> split_relation(const Model& model, const Node& node,
                                               const Point* point);

}  // namespace rltasl
