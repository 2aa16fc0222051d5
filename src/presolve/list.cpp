#include "presolve/rule.hpp"

namespace rltasl {

std::span<const ListedRule> presolve_rules() {
    using enum Stage;
    constexpr bool kProved = true;
    static const std::vector<ListedRule> list{
        {"unused results", kFirst, RLTASL_DECLARED(PresolveRule, drop_unused_results)},
        {"rotated cones", kFirst, RLTASL_DECLARED(PresolveRule, rotate_cones)},
        {"switched cones", kFirst, RLTASL_DECLARED(PresolveRule, drop_switches_from_cones)},
        // While the variable's bounds are still the user's, and mostly infinite.
        {"objective", kFirst, RLTASL_DECLARED(PresolveRule, substitute_objective_variables),
         kProved},
        // Before propagation, whose order would leave symmetric variables with different bounds.
        {"symmetry", kFirst, RLTASL_DECLARED(PresolveRule, order_symmetric_variables)},
        {"recentring", kFirst, RLTASL_DECLARED(PresolveRule, recentre_variables), kProved},
        // These two need rows that tightening would turn into rounded bounds.
        {"monotone", kRounds, RLTASL_DECLARED(PresolveRule, fix_monotone_variables), kProved},
        {"singletons", kRounds, RLTASL_DECLARED(PresolveRule, solve_singleton_equations), kProved},
        {"bounds", kRounds, RLTASL_DECLARED(PresolveRule, tighten_bounds), kProved},
        {"pairs", kRounds, RLTASL_DECLARED(PresolveRule, bound_complementary_pairs), kProved},
        {"fixing", kRounds, RLTASL_DECLARED(PresolveRule, fix_variables), kProved},
        {"aggregation", kRounds, RLTASL_DECLARED(PresolveRule, aggregate_variables), kProved},
        {"slacks", kRounds, RLTASL_DECLARED(PresolveRule, remove_slack_variables), kProved},
        {"vertices", kRounds, RLTASL_DECLARED(PresolveRule, move_to_vertices), kProved},
        {"recentring", kRounds, RLTASL_DECLARED(PresolveRule, recentre_variables), kProved},
        {"binary powers", kRounds, RLTASL_DECLARED(PresolveRule, reduce_powers_of_binaries),
         kProved},
        {"parallel rows", kRounds, RLTASL_DECLARED(PresolveRule, merge_parallel_rows), kProved},
        {"coefficients", kRounds, RLTASL_DECLARED(PresolveRule, tighten_coefficients), kProved},
        {"switched products", kProbing, RLTASL_DECLARED(PresolveRule, drop_switches_from_products)},
        {"probing", kProbing, RLTASL_DECLARED(PresolveRule, probe_binaries)},
        {"long monomials", kLast, RLTASL_DECLARED(PresolveRule, split_long_monomials), kProved},
        {"common factors", kForSimplex, RLTASL_DECLARED(PresolveRule, extract_common_factors)},
        {"convex forms", kForSimplex, RLTASL_DECLARED(PresolveRule, diagonalise_convex_forms),
         kProved},
        {"bounds", kAfterRewriting, RLTASL_DECLARED(PresolveRule, tighten_bounds), kProved},
        {"row values", kForFirstOrder, RLTASL_DECLARED(PresolveRule, name_row_values), kProved},
    };
    return list;
}

}  // namespace rltasl
