#pragma once

#include "lp/hybrid_gradient.hpp"

namespace rltasl {

/// Chooses how the LPs of a subtree are solved. When the simplex method is slow, the hybrid
/// gradient method gets as much work, and keeps the LPs if it finishes.
class Race {
  public:
    /// For a new LP, of which the simplex method alone gets `head_start`; that may be infinite.
    /// Rough solves go on from `iterate`, unless that is empty.
    void start(Work head_start, lp::Iterate iterate);

    /// `engine` must hold `problem`.
    [[nodiscard]] lp::Solution solve(lp::Engine& engine, const lp::Problem& problem,
                                     lp::Limits limits);

    /// Whether the last solution was the hybrid gradient method's.
    [[nodiscard]] bool is_rough() const { return !iterate_.point.empty(); }
    [[nodiscard]] const lp::Iterate& iterate() const { return iterate_; }

  private:
    Work head_start_ = std::numeric_limits<Work>::infinity();
    int losses_ = 0;
    lp::Iterate iterate_;
};

}  // namespace rltasl
