#pragma once

#include <memory>
#include <span>

#include "propagation/fbbt.hpp"
#include "support/listed.hpp"
#include "support/plan.hpp"

namespace rltasl {

/// A box in the course of propagation.
struct Domain {
    Box& box;
    bool is_new = true;                     ///< Whether it has never been propagated.
    std::span<const VariableId> changed{};  ///< Otherwise, what has changed since.
    bool was_narrowed = false;              ///< A propagator that narrows the box sets this.
};

/// A way to shrink boxes without an LP.
class Propagator {
  public:
    virtual ~Propagator() = default;

    /// If the box holds a global optimum whose value is at most `ceiling`, it still does after.
    [[nodiscard]] virtual Tightening tighten(Domain& domain, double ceiling) = 0;
};

/// All of it outlives the propagator. The model minimises.
struct PropagatorSetup {
    const Model& model;
    const Plan& plan;
    Fbbt& fbbt;
};

/// Gives null if the propagator does not apply.
using PropagatorFactory = std::unique_ptr<Propagator>(const PropagatorSetup&);

/// In the order of their calls.
[[nodiscard]] std::span<const Listed<PropagatorFactory>> propagators();

}  // namespace rltasl
