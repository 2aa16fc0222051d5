#pragma once

#include <memory>
#include <optional>
#include <span>

#include "bounding/bounder.hpp"
#include "heuristics/heuristic_context.hpp"
#include "support/budget.hpp"
#include "support/listed.hpp"

namespace rltasl {

/// A node whose relaxation has been solved.
struct HeuristicRequest {
    const Box& box;
    const Bound& bound;
    const Point& point;  ///< The relaxation's.
    bool is_fractional;
    Bounder*
        bounder;  ///< The one that gave `bound`; null if its points are too rough to dive with.
    Work search_work;  ///< All that the search proper has done.
};

/// A way to find feasible points, which it offers to the incumbent through the context that all
/// share.
class Heuristic {
  public:
    virtual ~Heuristic() = default;

    /// Its share of the search's work.
    [[nodiscard]] virtual Budget budget() const = 0;

    [[nodiscard]] virtual bool is_due(const HeuristicRequest& /*request*/) const { return true; }

    /// `allowance` is what its budget has left. It may spend more, and then has to wait longer.
    [[nodiscard]] virtual Found run(const HeuristicRequest& request, Work allowance) = 0;

    /// Whether the heuristics after it are not worth their time at this node.
    [[nodiscard]] virtual bool suffices(const HeuristicRequest& /*request*/) const { return false; }

    /// A search before anything is bounded. Heuristics are asked until there is a point.
    [[nodiscard]] virtual std::optional<Found> start(const Point& /*point*/) {
        return std::nullopt;
    }
};

/// Gives null if the heuristic does not apply. The context outlives it.
using HeuristicFactory = std::unique_ptr<Heuristic>(HeuristicContext&);

/// In the order of their calls.
[[nodiscard]] std::span<const Listed<HeuristicFactory>> heuristics();

}  // namespace rltasl
