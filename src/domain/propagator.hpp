#pragma once

#include <memory>
#include <span>

#include "domain/domain.hpp"
#include "support/deadline.hpp"
#include "support/listed.hpp"

namespace rltasl {

/// What propagation must keep of the points up to the ceiling. Each allows more propagators.
enum class Keeping {
    kProvably,  ///< All that are feasible, by steps that a certificate can follow.
    kAllPoints,
    kAnOptimum,
};

struct PropagationRequest {
    /// The domain had been through this before those changes. Nothing if it never has.
    std::optional<Domain::Mark> since{};
    double ceiling = kInfinity;  ///< Points with a higher objective are of no interest.
};

/// A way to shrink a domain without an LP.
class Propagator {
  public:
    virtual ~Propagator() = default;

    [[nodiscard]] virtual Tightening tighten(Domain& domain, const PropagationRequest& request) = 0;

    /// All that it has done so far.
    [[nodiscard]] Work work() const { return work_; }

  protected:
    Work work_ = 0;
};

struct PropagatorSetup {
    const DomainRows& rows;  ///< They outlive the propagator.
    Keeping keeping;
    Deadline deadline{};  ///< Past it, a propagator may leave its work undone.
};

/// Gives null if the propagator does not apply, or would lose what must be kept.
using PropagatorFactory = std::unique_ptr<Propagator>(const PropagatorSetup&);

/// In the order of their calls.
[[nodiscard]] std::span<const Listed<PropagatorFactory>> propagators();

}  // namespace rltasl
