#include "exact/modular_lu.hpp"

#include <utility>

#include "exact/elimination.hpp"

namespace rltasl {
namespace {

/// a·b + c modulo the prime. The digits from 2⁶² on fold back, since 2⁶² is a small residue.
std::uint64_t multiply_add(std::uint64_t a, std::uint64_t b, std::uint64_t c = 0) {
    using Wide = __uint128_t;
    constexpr std::uint64_t kPower = std::uint64_t{1} << Residue::kBits;
    const auto fold = [](Wide x) {
        return Wide{static_cast<std::uint64_t>(x >> Residue::kBits)} * (kPower - Residue::kPrime) +
               (x & (kPower - 1));
    };
    const auto folded = static_cast<std::uint64_t>(fold(fold(Wide{a} * b + c)));
    return folded < Residue::kPrime ? folded : folded - Residue::kPrime;
}

std::uint64_t negated(std::uint64_t a) { return a == 0 ? 0 : Residue::kPrime - a; }

/// By Fermat's little theorem.
std::uint64_t modular_inverse(std::uint64_t a) {
    std::uint64_t power = 1;
    for (std::uint64_t rest = Residue::kPrime - 2; rest > 0; rest /= 2) {
        if (rest % 2 == 1) power = multiply_add(power, a);
        a = multiply_add(a, a);
    }
    return power;
}

}  // namespace

// Not in the unnamed namespace, where the elimination would not find them.
static Residue operator-(const Residue& a) { return {negated(a.value), -a.rough}; }

static Residue operator+(const Residue& a, const Residue& b) {
    const std::uint64_t sum = a.value + b.value;
    return {sum < Residue::kPrime ? sum : sum - Residue::kPrime, a.rough + b.rough};
}

static Residue operator*(const Residue& a, const Residue& b) {
    return {multiply_add(a.value, b.value), a.rough * b.rough};
}

static Residue operator/(const Residue& a, const Residue& b) {
    return {multiply_add(a.value, modular_inverse(b.value)), a.rough / b.rough};
}

std::optional<ModularLu> ModularLu::of(std::vector<Equation<Residue>> equations,
                                       std::span<const double> freedom, Allowance& allowance) {
    constexpr Work kWorkPerOperation = 0.03;
    constexpr int kNoPivot = -1;
    Elimination<Residue> elimination(std::move(equations), freedom);
    double paid = 0;
    if (!elimination.run([&](double operations) {
            return allowance.spend(kWorkPerOperation *
                                   (operations - std::exchange(paid, operations)));
        }))
        return std::nullopt;

    ModularLu lu;
    std::vector<int> of_equation(elimination.equations().size(), kNoPivot);
    std::vector<int> of_unknown(freedom.size(), kNoPivot);
    for (const auto& [e, place] : elimination.steps()) {
        if (place == Elimination<Residue>::kDependent) continue;
        const auto& [unknown, pivot] = elimination.equations()[e].entries[place];
        of_equation[e] = of_unknown[unknown] = static_cast<int>(lu.pivots_.size());
        lu.pivots_.push_back({e, unknown});
        lu.reciprocals_.push_back(modular_inverse(pivot.value));
    }
    for (const auto& [source, target, factor] : elimination.additions()) {
        if (of_equation[target] == kNoPivot) continue;
        lu.lower_.push_back({of_equation[source], of_equation[target], factor.value});
    }
    for (int k = static_cast<int>(lu.pivots_.size()) - 1; k >= 0; --k) {
        for (const auto& [unknown, entry] :
             elimination.equations()[lu.pivots_[k].equation].entries) {
            if (of_unknown[unknown] <= k) continue;
            lu.upper_.push_back(
                {of_unknown[unknown], k, multiply_add(negated(entry.value), lu.reciprocals_[k])});
        }
    }
    return lu;
}

void ModularLu::solve(std::span<std::uint64_t> values) const {
    const auto apply = [&](const std::vector<Update>& updates) {
        for (const auto& [source, target, factor] : updates)
            values[target] = multiply_add(factor, values[source], values[target]);
    };
    apply(lower_);
    for (std::size_t k = 0; k < values.size(); ++k)
        values[k] = multiply_add(values[k], reciprocals_[k]);
    apply(upper_);
}

}  // namespace rltasl
