#pragma once

#include <gmpxx.h>

#include <optional>
#include <vector>

#include "exact/modular_lu.hpp"

namespace rltasl {

/// constant + Σ coefficient·unknown, in whole numbers.
struct WholeForm {
    std::vector<std::pair<int, mpz_class>> entries{};
    mpz_class constant{};
};

struct WholeFractions {
    std::vector<mpz_class> numerators{};
    mpz_class denominator = 1;  ///< Positive.
};

[[nodiscard]] inline std::uint64_t residue_of(const mpz_class& z) {
    return mpz_fdiv_ui(z.get_mpz_t(), Residue::kPrime);
}

[[nodiscard]] Work work_of_product(const mpz_class& a, const mpz_class& b);

/// The point at which the forms vanish. They and their unknowns are in the order of the pivots of
/// `lu`. It stops at the first fractions that fit its digits with many to spare, so the caller must
/// check them. Nothing if the allowance runs out.
[[nodiscard]] std::optional<WholeFractions> solve_by_lifting(std::vector<WholeForm> forms,
                                                             const ModularLu& lu,
                                                             Allowance& allowance);

}  // namespace rltasl
