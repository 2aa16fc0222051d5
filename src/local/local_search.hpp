#pragma once

#include <array>
#include <optional>

#include "local/local_solvers.hpp"
#include "support/budget.hpp"
#include "support/statistics.hpp"

namespace rltasl {

/// Chooses among the local solvers, and restores feasibility around them. Each gets work in step
/// with its successes, but with few rows Newton's method has it all for as long as it is feasible.
class LocalSearch {
  public:
    static constexpr double kFeasible = 1e-8;  ///< A hundredth of the default `feastol`.

    /// The arguments must outlive this.
    LocalSearch(const LiftedModel& lifted, Statistics& statistics)
        : lifted_(lifted), statistics_(statistics) {}

    [[nodiscard]] LocalSolution solve(const Box& box, Point start, const Deadline& deadline,
                                      Work budget = kInfinity);

    /// Looks only for a point near the start that meets the rows.
    [[nodiscard]] LocalSolution restore(const Box& box, Point start, const Deadline& deadline,
                                        Work budget, double tolerance = kFeasible);

    /// Notes that the last solve has led to a better point.
    void reward() { ++records_[last_].successes; }

    /// Whether the point seems to meet the rows.
    [[nodiscard]] bool holds(const Point& point) const;

  private:
    enum Solver { kNewton, kInterior, kLps };

    struct Record {
        Work work = 0;
        int successes = 0;
    };

    [[nodiscard]] bool has_few_rows() const;
    [[nodiscard]] bool is_small(int free_count) const;
    [[nodiscard]] Solver choose(int free_count) const;
    [[nodiscard]] LocalSolution minimise(Solver solver, const Box& box, const Point& start,
                                         const Deadline& deadline, Work budget);
    [[nodiscard]] Derivatives& derivatives();

    const LiftedModel& lifted_;
    Statistics& statistics_;
    std::optional<Derivatives> derivatives_;  ///< A model of integers alone never needs them.
    Work patience_ = 4e5;  ///< For one solve, so that the first cannot starve the root.
    int failures_ = 0;     ///< In a row.
    int retries_ = 0;
    std::array<Record, 3> records_{};  ///< Of each solver.
    Solver last_ = kNewton;
    Work minimising_ = 0;
    Budget rescues_{.least_share = 0.1, .most_share = 2};  ///< Restoring from far off the rows.
};

}  // namespace rltasl
