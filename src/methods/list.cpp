#include "methods/method.hpp"
#include "support/listed.hpp"

namespace rltasl {

std::span<const ListedMethod> methods() {
    static const std::vector<ListedMethod> list{
        {"components", RLTASL_DECLARED(Method, search_components)},
        {"elimination", RLTASL_DECLARED(Method, eliminate_buckets)},
        {"tree", RLTASL_DECLARED(Method, search_whole_tree)},
    };
    return list;
}

}  // namespace rltasl
