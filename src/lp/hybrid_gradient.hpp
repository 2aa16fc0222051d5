#pragma once

#include <vector>

#include "lp/engine.hpp"

namespace rltasl::lp {

/// Where an iterative method stands. Either part may be short, or empty.
struct Iterate {
    std::vector<double> point{};
    std::vector<double> multipliers{};
};

/// Solves an LP to about four digits, with products by its matrix alone. That beats a simplex
/// method where bases are large, degenerate and dense to factorise. Every column must have a finite
/// range, so that the multipliers always give a bound, even with kLimit.
[[nodiscard]] Solution solve_by_hybrid_gradient(const Problem& problem, const Iterate& start,
                                                const Limits& limits);

}  // namespace rltasl::lp
