#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <vector>

#include "context/limits.hpp"
#include "repair/repair.hpp"

namespace rltasl {

/// Finds out whether a model is infeasible by no more than the rounding of its data, as one is that
/// wants three shares of 0.33333333 to make a whole. Only then may a point miss its rows.
///
/// That one candidate cannot be repaired proves nothing, since other discrete choices or another
/// region may hold a feasible point. So the rows that conflict get a search of their own.
class NearMisses {
  public:
    /// Looks for any feasible point of a model, within the limits on nodes and work.
    using Search = std::function<Result(const ExactModel&, const Judge&, const Limits&)>;

    /// The references must outlive this.
    NearMisses(const ExactModel& model, const Judge& judge, Search search)
        : model_(model), judge_(judge), search_(std::move(search)) {}

    /// Takes note of a near miss, found while there was no feasible point. Returns whether the
    /// model is now known to have none. Any thread may call it.
    [[nodiscard]] bool admits(const Repaired& miss);

    /// For a search that has looked everywhere and found no feasible point: admits all near misses
    /// from now on, and returns the best so far.
    [[nodiscard]] std::optional<Point> admit_the_best();

  private:
    [[nodiscard]] bool rows_conflict();

    const ExactModel& model_;
    const Judge& judge_;
    Search search_;
    std::mutex mutex_;
    std::optional<FeasiblePoint> best_;
    std::vector<bool> is_dropped_;  ///< For each row, whether it has yet to stand in the way.
    unsigned count_ = 0;
    bool is_infeasible_ = false;
};

}  // namespace rltasl
