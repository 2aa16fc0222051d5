#pragma once

#include <memory>
#include <span>

#include "context/context.hpp"
#include "support/budget.hpp"
#include "support/listed.hpp"

namespace rltasl {

/// How the tree stands.
struct RelaxatorRequest {
    const Box& box;  ///< The root's, which holds every node.
    double root_bound;
    double tree_bound;  ///< Of a node that the tree is at.
};

/// Bounds a whole tree by another method, in steps between its nodes.
class Relaxator {
  public:
    struct Step {
        double bound = -kInfinity;
        Work work = 0;
        bool leads = false;            ///< Whether it now deserves more of the work than the tree.
        std::optional<Point> guess{};  ///< Of an optimum, for a local solver to start from.
    };

    virtual ~Relaxator() = default;

    /// Its share of the tree's work: the least while it trails, and the most while it leads.
    [[nodiscard]] virtual Budget budget() const = 0;

    /// An estimate for its next step. It is infinite if no step is worth taking now.
    [[nodiscard]] virtual Work next_cost(const RelaxatorRequest& request) = 0;

    /// Goes on where it stopped, and offers the incumbent any points that it finds.
    [[nodiscard]] virtual Step step(const RelaxatorRequest& request) = 0;
};

/// Gives null if the relaxator does not apply. The context outlives it.
using RelaxatorFactory = std::unique_ptr<Relaxator>(const Context&);

/// In the order of their calls.
[[nodiscard]] std::span<const Listed<RelaxatorFactory>> relaxators();

}  // namespace rltasl
