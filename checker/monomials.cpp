#include "checker/monomials.hpp"

#include <utility>

#include "checker/refusal.hpp"

namespace rltasl::check {
namespace {

constexpr Monomial kUnknown{UINT32_MAX};

}  // namespace

/// A monomial is created in one way only: from its quotient by its last variable. Any other product
/// is brought into that form, by a recursion no deeper than the degree.
Monomial Monomials::times(Monomial m, int variable) {
    const std::uint64_t key = std::uint64_t{m} << 32 | static_cast<std::uint32_t>(variable);
    if (const auto known = products_.find(key); known != products_.end()) return known->second;
    Monomial result = kOne;
    if (m == kOne || powers_[m].back().variable <= variable) {
        result = create(m, variable);
    } else {
        const Power last = powers_[m].back();
        result = times(times(last.divided, variable), last.variable);
    }
    limit(products_.size(), kMostStoredPowers, "factors in all distinct monomials");
    return products_[key] = result;
}

Monomial Monomials::create(Monomial m, int variable) {
    std::vector<Power> powers;
    powers.reserve(powers_[m].size() + 1);
    int degree = 1;
    for (const Power& power : powers_[m]) {
        powers.push_back({power.variable, power.exponent, kUnknown});
        degree += power.exponent;
    }
    if (powers.empty() || powers.back().variable != variable) powers.push_back({variable, 0, m});
    powers.back() = {variable, powers.back().exponent + 1, m};
    limit(degree, kMostDegree, "for the degree");
    limit(stored_powers_ += powers.size(), kMostStoredPowers, "factors in all distinct monomials");
    powers_.push_back(std::move(powers));
    return static_cast<Monomial>(powers_.size() - 1);
}

Monomial Monomials::product(Monomial a, Monomial b) {
    if (a == kOne) return b;
    for (const Power& power : powers(b)) {
        for (int k = 0; k < power.exponent; ++k) a = times(a, power.variable);
    }
    return a;
}

Monomial Monomials::divided(Monomial m, int variable) {
    Power* power = powers_[m].data();
    while (power->variable != variable) ++power;
    if (power->divided == kUnknown) {
        const Power last = powers_[m].back();
        power->divided = times(divided(last.divided, variable), last.variable);
    }
    return power->divided;
}

}  // namespace rltasl::check
