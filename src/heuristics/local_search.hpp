#pragma once

#include <array>
#include <optional>

#include "heuristics/local_solvers.hpp"

namespace rltasl {

/// Chooses between the local solvers. It keeps to the quickest for the model's size until that ends
/// at infeasible points several times in a row, and then lets the others share the work.
class LocalSearch {
  public:
    /// The argument must outlive this.
    explicit LocalSearch(const LiftedModel& lifted) : lifted_(lifted) {}

    [[nodiscard]] LocalSolution solve(const Box& box, Point start, const Deadline& deadline);

  private:
    enum Solver { kNewton, kInterior, kIpopt };

    [[nodiscard]] Solver choose(int free_count) const;

    const LiftedModel& lifted_;
    std::optional<Derivatives> derivatives_;  ///< A model of integers alone never needs them.
    int failures_ = 0;                        ///< In a row.
    std::array<Work, 3> work_{};              ///< Of each solver.
};

}  // namespace rltasl
