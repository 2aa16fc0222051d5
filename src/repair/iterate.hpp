#pragma once

#include <optional>
#include <vector>

#include "exact/judge.hpp"
#include "model/model.hpp"

namespace rltasl {

/// A point with its rows to first order. Each violation is measured against the terms that remain
/// once the integers have been moved to the side, so neither a big M nor a tiny side hides one.
struct Iterate {
    struct Row {
        Residual residual;
        std::vector<Linearisation::Slope> slopes{};  ///< By the variables that can move.
        double size = 0;       ///< Of the continuous terms, the inexact data and the slack.
        double rounding = 0;   ///< The miss that the last digits of those terms and data explain.
        double remainder = 0;  ///< The miss that may outlast a step in exact arithmetic.
        double leeway = 0;     ///< The miss that data which were printed short might explain.

        [[nodiscard]] double slack() const {
            return std::min(std::abs(residual.room.lower), std::abs(residual.room.upper));
        }

        /// To first order, at the end of a step.
        [[nodiscard]] Interval room_after(const Point& step) const;

        [[nodiscard]] bool holds() const { return std::abs(residual.miss()) <= rounding; }
    };

    Point point;
    double violation = 0;     ///< The largest, as `feastol` measures it.
    std::vector<Row> rows{};  ///< Empty if the point is exactly feasible.
    Point scales{};           ///< What a move of each variable is measured against.
    double worst = 0;         ///< The largest share of its size by which a row misses.

    [[nodiscard]] bool is_exact() const { return rows.empty(); }

    /// For each variable, the longest move by which one row alone would make up for what it still
    /// misses at the end of a step.
    [[nodiscard]] Point unsettled_moves(const Point& step) const;

    /// Whether a step in exact arithmetic ends at a feasible point, but for the data's errors, and
    /// no row hinges on the moves that it leaves `unsettled`.
    [[nodiscard]] bool is_feasible_after(const Point& step, const Point& unsettled) const;

    /// Whether every row holds but for rounding.
    [[nodiscard]] bool holds() const { return std::ranges::all_of(rows, &Row::holds); }
};

/// What the move of a small value is measured against.
enum class Metric {
    kAbsolute,  ///< Its range, up to 1. Noise is then cheap to remove.
    kRelative,  ///< The move at which it begins to matter to a row. Tiny values keep their digits.
};

/// Nothing if a row is not defined at the point. `box` has the discrete choices fixed.
[[nodiscard]] std::optional<Iterate> iterate_at(const Judge& judge, const Box& box, Point point,
                                                Metric metric = Metric::kAbsolute);

/// What a change in a continuous variable at that value is measured against.
[[nodiscard]] inline double scale_at(Interval bounds, double value) {
    return std::max(std::abs(value), std::min(1.0, bounds.width()));
}

}  // namespace rltasl
