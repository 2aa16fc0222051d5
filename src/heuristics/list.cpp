#include "heuristics/heuristic.hpp"

namespace rltasl {

std::span<const Listed<HeuristicFactory>> heuristics() {
    static const std::vector<Listed<HeuristicFactory>> list{
        {"1-opt", RLTASL_DECLARED(HeuristicFactory, make_flip_heuristic)},
        {"feasibility jump", RLTASL_DECLARED(HeuristicFactory, make_jump_heuristic)},
        {"dive", RLTASL_DECLARED(HeuristicFactory, make_diving_heuristic)},
        {"rounding", RLTASL_DECLARED(HeuristicFactory, make_rounding_heuristic)},
        {"local", RLTASL_DECLARED(HeuristicFactory, make_local_heuristic)},
        {"local dive", RLTASL_DECLARED(HeuristicFactory, make_local_diving_heuristic)},
        {"neighbourhoods", RLTASL_DECLARED(HeuristicFactory, make_neighbourhood_heuristic)},
    };
    return list;
}

}  // namespace rltasl
