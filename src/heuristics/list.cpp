#include "heuristics/heuristic.hpp"

namespace rltasl {

std::span<const Listed<HeuristicFactory>> heuristics() {
    static const std::vector<Listed<HeuristicFactory>> list{
        {"flips", RLTASL_DECLARED(HeuristicFactory, make_flip_heuristic)},
        {"jumps", RLTASL_DECLARED(HeuristicFactory, make_jump_heuristic)},
        {"dive", RLTASL_DECLARED(HeuristicFactory, make_diving_heuristic)},
        {"rounding", RLTASL_DECLARED(HeuristicFactory, make_rounding_heuristic)},
        {"local", RLTASL_DECLARED(HeuristicFactory, make_local_heuristic)},
        {"local dive", RLTASL_DECLARED(HeuristicFactory, make_local_diving_heuristic)},
        {"subtree", RLTASL_DECLARED(HeuristicFactory, make_neighbourhood_heuristic)},
    };
    return list;
}

}  // namespace rltasl
