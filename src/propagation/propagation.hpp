#pragma once

#include <utility>
#include <vector>

#include "propagation/propagator.hpp"
#include "support/statistics.hpp"

namespace rltasl {

/// Runs the propagators that apply to a model. Each thread has one.
class Propagation {
  public:
    /// The arguments must outlive this.
    Propagation(const Model& model, const Plan& plan, Statistics& statistics,
                const Deadline& deadline = {});

    [[nodiscard]] Tightening tighten(Domain domain, double ceiling);

    /// For those who must keep every feasible point, and not just an optimum.
    [[nodiscard]] Fbbt& fbbt() { return fbbt_; }

  private:
    Fbbt fbbt_;
    std::vector<std::pair<std::unique_ptr<Propagator>, Tally*>> members_;
};

}  // namespace rltasl
