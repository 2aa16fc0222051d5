#pragma once

#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "lp/engine.hpp"

namespace rltasl::lp {

/// Weights for some of a problem's rows.
using RowWeights = std::vector<std::pair<int, double>>;

/// For each of the basic `columns` in turn, gives `take` the weights of the nonbasic rows whose sum
/// has that column with the coefficient 1, and no other basic one. It stops when `take` returns
/// false. If the basis is singular, some columns get none.
void for_tableau_rows(const Problem& problem, const Basis& basis, std::span<const int> columns,
                      const std::function<bool(const RowWeights&)>& take);

}  // namespace rltasl::lp
