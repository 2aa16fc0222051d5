#pragma once

#include <array>
#include <optional>

#include "local/local_solvers.hpp"
#include "support/statistics.hpp"

namespace rltasl {

/// Chooses between the local solvers. It keeps to the quickest for the model's size until that ends
/// at infeasible points several times in a row, and then lets the other share the work.
class LocalSearch {
  public:
    /// The arguments must outlive this.
    LocalSearch(const LiftedModel& lifted, Statistics& statistics)
        : lifted_(lifted), statistics_(statistics) {}

    [[nodiscard]] LocalSolution solve(const Box& box, Point start, const Deadline& deadline,
                                      Work budget = kInfinity);

  private:
    enum Solver { kNewton, kInterior };

    [[nodiscard]] Solver choose(int free_count) const;

    const LiftedModel& lifted_;
    Statistics& statistics_;
    std::optional<Derivatives> derivatives_;  ///< A model of integers alone never needs them.
    Work patience_ = 4e5;         ///< For one solve, so that the first cannot starve the root.
    int failures_ = 0;            ///< In a row.
    std::array<Work, 2> work_{};  ///< Of each solver.
};

}  // namespace rltasl
