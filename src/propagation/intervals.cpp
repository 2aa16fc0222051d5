#include "propagation/propagator.hpp"

namespace rltasl {
namespace {

/// FBBT on the rows that the changes touch.
class IntervalPropagator final : public Propagator {
  public:
    explicit IntervalPropagator(Fbbt& fbbt) : fbbt_(fbbt) {}

    Tightening tighten(Domain& domain, double ceiling) override {
        const Tightening outcome = domain.is_new
                                       ? fbbt_.tighten(domain.box, ceiling)
                                       : fbbt_.tighten(domain.box, ceiling, domain.changed);
        domain.was_narrowed |= fbbt_.has_narrowed();
        return outcome;
    }

  private:
    Fbbt& fbbt_;
};

}  // namespace

std::unique_ptr<Propagator> make_interval_propagator(const PropagatorSetup& setup) {
    if (!setup.plan.propagates) return nullptr;
    return std::make_unique<IntervalPropagator>(setup.fbbt);
}

}  // namespace rltasl
