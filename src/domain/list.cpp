#include "domain/propagator.hpp"

namespace rltasl {

std::span<const Listed<PropagatorFactory>> propagators() {
    static const std::vector<Listed<PropagatorFactory>> list{
        {"stationarity", RLTASL_DECLARED(PropagatorFactory, make_stationarity_propagator)},
        {"growth", RLTASL_DECLARED(PropagatorFactory, make_growth_propagator)},
        {"intervals", RLTASL_DECLARED(PropagatorFactory, make_interval_propagator)},
    };
    return list;
}

}  // namespace rltasl
