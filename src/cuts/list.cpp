#include "cuts/separator.hpp"

namespace rltasl {

std::span<const Listed<SeparatorFactory>> separators() {
    static const std::vector<Listed<SeparatorFactory>> list{
        {"tangents", RLTASL_DECLARED(SeparatorFactory, make_tangent_separator)},
        {"functions", RLTASL_DECLARED(SeparatorFactory, make_function_separator)},
        {"cones", RLTASL_DECLARED(SeparatorFactory, make_cone_separator)},
        {"row products", RLTASL_DECLARED(SeparatorFactory, make_row_product_separator)},
        {"odd cycles", RLTASL_DECLARED(SeparatorFactory, make_odd_cycle_separator)},
        {"eigenvectors", RLTASL_DECLARED(SeparatorFactory, make_eigenvector_separator)},
        {"integer cuts", RLTASL_DECLARED(SeparatorFactory, make_integer_separator)},
    };
    return list;
}

}  // namespace rltasl
