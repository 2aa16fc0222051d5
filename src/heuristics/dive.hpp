#pragma once

#include <functional>
#include <optional>
#include <span>

#include "heuristics/heuristic_context.hpp"

namespace rltasl {

/// Rounds a few integers, solves a relaxation again, and so on, until the point is integral.
class Dive {
  public:
    struct Relaxed {
        std::optional<Point> point;  ///< Nothing if the box is not worth going into.
        Work work = 0;
    };

    /// Solves on a box, and may start from the last point that it gave.
    using Relaxation = std::function<Relaxed(const Box&, const Point&)>;

    /// The context must outlive this.
    Dive(HeuristicContext& shared, Relaxation relaxation);

    /// Gives the last relaxation's point, which is still fractional if the budget ran out, or
    /// nothing at a dead end.
    [[nodiscard]] std::optional<Point> run(const Box& box, Point point, Work budget);

    [[nodiscard]] Work work() const { return work_; }

  private:
    struct Rounding;

    /// The surest first.
    [[nodiscard]] std::vector<Rounding> roundings(const Point& point) const;

    /// Applies the first rounding and as many others as fit. Changes nothing if that is cut off.
    bool descend(Point& point, std::span<const Rounding> roundings);

    const Context& context_;
    Propagation& propagation_;
    Relaxation relaxation_;
    double lean_;  ///< From 0 to 0.5: how much it prefers rounding up.
    Work work_ = 0;
};

}  // namespace rltasl
