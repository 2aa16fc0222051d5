#include "relaxators/relaxator.hpp"

namespace rltasl {

std::span<const Listed<RelaxatorFactory>> relaxators() {
    static const std::vector<Listed<RelaxatorFactory>> list{
        {"moments", RLTASL_DECLARED(RelaxatorFactory, make_moment_relaxator)},
        {"blocks", RLTASL_DECLARED(RelaxatorFactory, make_block_relaxator)},
        {"concurrent", RLTASL_DECLARED(RelaxatorFactory, make_concurrent_relaxator)},
    };
    return list;
}

}  // namespace rltasl
