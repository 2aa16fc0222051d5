#pragma once

#include <optional>

#include "exact/exact_model.hpp"
#include "repair/projection.hpp"

// A point is believed only if a feasible point with nearly the same objective lies beside it. So
// each candidate is projected onto its rows, and what rounding leaves of their violation is priced.

namespace rltasl {

/// Makes candidates feasible, on the model as its judge sees it. Any thread may call it.
class Repair {
  public:
    /// The model and the judge must outlive this.
    Repair(const ExactModel& model, const Criteria& criteria, const Deadline& deadline)
        : model_(model), criteria_(criteria), deadline_(deadline) {}

    /// Moves a point into its bounds, rounds its integers, sets the idle members of its ordered
    /// sets to zero and recomputes its defined variables. Gives nothing if the bounds forbid that.
    [[nodiscard]] std::optional<Point> tidied(Point candidate) const;

    /// Keeps the discrete choices of a tidy point, and projects the rest onto the rows.
    [[nodiscard]] std::optional<Repaired> projected(const Point& point) const;

    /// A tidy point as it is, if it is within the tolerance. That is no reason to believe it.
    [[nodiscard]] std::optional<FeasiblePoint> assessed(Point point) const;

    /// Whether a tidy point meets every row but for rounding.
    [[nodiscard]] bool holds(const Point& point) const;

  private:
    /// The bounds, with the point's integers and zeros of ordered sets fixed.
    [[nodiscard]] Box choices_of(const Point& point) const;

    const ExactModel& model_;
    Criteria criteria_;
    Deadline deadline_;
};

}  // namespace rltasl
