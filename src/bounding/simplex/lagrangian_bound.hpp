#pragma once

#include <span>
#include <vector>

#include "exact/ball.hpp"
#include "lp/problem.hpp"
#include "model/interval.hpp"
#include "support/tolerances.hpp"

namespace rltasl {

/// An LP whose numbers hold only up to rounding errors.
struct InexactProblem {
    const lp::Rows& rows;
    std::span<const double> row_errors;  ///< How far a feasible point may lie outside each row.
    const lp::Rows& slope_errors;        ///< Of the entries in wide columns, row by row.
    std::span<const Interval> ranges;    ///< Of the columns, whether or not the engine knows them.
    std::span<const double> cost;
    std::span<const double> cost_errors;  ///< One for each column, or none.
};

/// What a bound rests on.
struct Grounds {
    std::vector<Ball> multipliers{};
    std::vector<int> cancelled{};  ///< Columns whose slopes a correction has made zero.
};

struct LagrangianBound {
    double value = -kInfinity;

    /// Each unit that a column lies from the end that its reduced cost favours adds at least that
    /// much to the bound.
    std::vector<double> reduced_costs{};
    Grounds grounds{};
};

/// The minimum of the Lagrangian over the columns' ranges. By weak duality it bounds cost·x from
/// below whatever the multipliers are, so nothing is taken on an engine's word. With a cost of
/// zero, a positive value proves the problem infeasible.
///
/// On a range that is infinite, or vast beside the column's value in `point` (which may be empty),
/// a reduced cost that is only nearly zero would ruin the bound. Then the multipliers are replaced
/// by enclosures of ones nearby, for which it is exactly zero.
[[nodiscard]] LagrangianBound lagrangian_bound(const InexactProblem& problem,
                                               std::span<const double> multipliers,
                                               std::span<const double> point);

}  // namespace rltasl
