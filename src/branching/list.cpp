#include "branching/rule.hpp"

namespace rltasl {

std::span<const Listed<SplitRule>> branching_rules() {
    static const std::vector<Listed<SplitRule>> list{
        {"fractional", RLTASL_DECLARED(SplitRule, split_fractional_integers)},
        {"violated relation", RLTASL_DECLARED(SplitRule, split_violated_relation)},
        {"nearly whole", RLTASL_DECLARED(SplitRule, split_nearly_whole_integers)},
        {"spatial", RLTASL_DECLARED(SplitRule, split_violated_products)},
        {"open relation", RLTASL_DECLARED(SplitRule, split_undecided_relation)},
        {"widest", RLTASL_DECLARED(SplitRule, split_widest_range)},
    };
    return list;
}

}  // namespace rltasl
