#include "cuts/separator.hpp"

namespace rltasl {

std::span<const Listed<SeparatorFactory>> separators() {
    static const std::vector<Listed<SeparatorFactory>> list{
        {"tangents", RLTASL_DECLARED(SeparatorFactory, make_tangent_separator)},
        {"functions", RLTASL_DECLARED(SeparatorFactory, make_function_separator)},
        {"cones", RLTASL_DECLARED(SeparatorFactory, make_cone_separator)},
        {"capped secants", RLTASL_DECLARED(SeparatorFactory, make_capped_secant_separator)},
        {"perspectives", RLTASL_DECLARED(SeparatorFactory, make_perspective_separator)},
        {"signomials", RLTASL_DECLARED(SeparatorFactory, make_signomial_separator)},
        {"log sums", RLTASL_DECLARED(SeparatorFactory, make_log_sum_separator)},
        {"row products", RLTASL_DECLARED(SeparatorFactory, make_row_product_separator)},
        {"odd cycles", RLTASL_DECLARED(SeparatorFactory, make_odd_cycle_separator)},
        {"eigenvectors", RLTASL_DECLARED(SeparatorFactory, make_eigenvector_separator)},
        {"implied bounds", RLTASL_DECLARED(SeparatorFactory, make_implied_bound_separator)},
        {"aggregations", RLTASL_DECLARED(SeparatorFactory, make_aggregation_separator)},
        {"gomory", RLTASL_DECLARED(SeparatorFactory, make_gomory_separator)},
    };
    return list;
}

}  // namespace rltasl
