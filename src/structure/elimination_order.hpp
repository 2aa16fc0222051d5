#pragma once

#include <optional>
#include <vector>

#include "model/polynomial.hpp"
#include "support/deadline.hpp"

namespace rltasl {

/// Eliminating a variable leaves a table over its neighbours, which so become each other's.
struct Bucket {
    VariableId variable;
    std::vector<VariableId> neighbours;
};

/// Variables that occur together, in order.
using Scope = std::vector<VariableId>;

/// One for each product.
[[nodiscard]] std::vector<Scope> scopes_of(const Polynomial& polynomial);

/// A bucket for each variable, in an order that keeps the tables small. Gives nothing if it finds
/// no order in which each has at most `width` neighbours before the deadline.
[[nodiscard]] std::optional<std::vector<Bucket>> elimination_order(const std::vector<Scope>& scopes,
                                                                   int variable_count, int width,
                                                                   const Deadline& deadline);

/// The entries of all tables, for binary variables.
[[nodiscard]] double table_entries(const std::vector<Bucket>& buckets);

}  // namespace rltasl
