#include "checker/monomials.hpp"

#include <utility>

#include "checker/refusal.hpp"

namespace rltasl::check {
namespace {

constexpr Monomial kUnknown{UINT32_MAX};

}  // namespace

Monomials::Entry& Monomials::entry(std::uint64_t key) {
    constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
    for (std::size_t i = ((key ^ key >> 29) * kGoldenRatio) >> 32;; ++i) {
        Entry& found = products_[i & (products_.size() - 1)];
        if (found.product == kOne || found.key == key) return found;
    }
}

/// A monomial is created in one way only: from its quotient by its last variable. Any other product
/// is brought into that form, by a recursion no deeper than the degree.
Monomial Monomials::times(Monomial m, int variable) {
    const std::uint64_t key = std::uint64_t{m} << 32 | static_cast<std::uint32_t>(variable);
    if (const Monomial known = entry(key).product; known != kOne) return known;
    Monomial result = kOne;
    if (m == kOne || powers_[m].back().variable <= variable) {
        result = create(m, variable);
    } else {
        const Power last = powers_[m].back();
        result = times(times(last.divided, variable), last.variable);
    }
    limit(++known_products_, kMostStoredPowers, "factors in all distinct monomials");
    if (2 * known_products_ > products_.size()) {
        for (const Entry& old :
             std::exchange(products_, std::vector<Entry>(2 * products_.size()))) {
            if (old.product != kOne) entry(old.key) = old;
        }
    }
    entry(key) = {key, result};
    return result;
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
