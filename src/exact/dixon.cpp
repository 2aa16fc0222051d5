#include "exact/dixon.hpp"

#include <algorithm>
#include <cmath>

namespace rltasl {
namespace {

/// The solution's digits to the base of the prime, from the lowest on.
class PadicExpansion {
  public:
    PadicExpansion(std::vector<WholeForm> forms, const ModularLu& lu)
        : forms_(std::move(forms)), lu_(lu), digits_(forms_.size()), next_(forms_.size()) {
        constexpr Work kWorkPerFactor = 0.005;
        constexpr Work kWorkPerEntry = 0.025;
        work_per_digit_ = kWorkPerFactor * static_cast<double>(lu.size());
        for (const WholeForm& form : forms_)
            work_per_digit_ += kWorkPerEntry * (2 + std::ssize(form.entries));
    }

    [[nodiscard]] std::size_t size() const { return forms_.size(); }
    [[nodiscard]] const mpz_class& modulus() const { return modulus_; }

    /// Each form's constant becomes what the digits so far leave of it, over the modulus.
    [[nodiscard]] bool add_digit(Allowance& allowance) {
        for (std::size_t k = 0; k < size(); ++k)
            next_[k] = (Residue::kPrime - residue_of(forms_[k].constant)) % Residue::kPrime;
        lu_.solve(next_);
        for (std::size_t k = 0; k < size(); ++k) {
            mpz_ptr rest = forms_[k].constant.get_mpz_t();
            for (const auto& [i, coefficient] : forms_[k].entries)
                mpz_addmul_ui(rest, coefficient.get_mpz_t(), next_[i]);
            mpz_divexact_ui(rest, rest, Residue::kPrime);
            digits_[k].push_back(next_[k]);
        }
        modulus_ *= Residue::kPrime;
        if (digits_[0].size() > std::size_t{1} << powers_.size())
            powers_.emplace_back(powers_.back() * powers_.back());
        return allowance.spend(work_per_digit_);
    }

    /// An unknown modulo the modulus. Joining digits in pairs is far quicker than Horner's rule.
    [[nodiscard]] mpz_class value(std::size_t k) const {
        std::vector<mpz_class> parts(digits_[k].begin(), digits_[k].end());
        for (std::size_t level = 0, stride = 1; stride < parts.size(); ++level, stride *= 2) {
            for (std::size_t low = 0; low + stride < parts.size(); low += 2 * stride) {
                mpz_addmul(parts[low].get_mpz_t(), parts[low + stride].get_mpz_t(),
                           powers_[level].get_mpz_t());
            }
        }
        return parts[0];
    }

  private:
    std::vector<WholeForm> forms_;
    const ModularLu& lu_;
    std::vector<std::vector<std::uint64_t>> digits_;
    std::vector<std::uint64_t> next_;
    mpz_class modulus_ = 1;
    std::vector<mpz_class> powers_{mpz_class(Residue::kPrime)};  ///< Each the square of the last.
    Work work_per_digit_ = 0;
};

/// Rational reconstruction (Wang, 1981). Makes `value` a numerator of at most `largest`, and
/// returns the positive denominator with which it has the same residue.
std::optional<mpz_class> reconstruct_fraction(mpz_class& value, const mpz_class& modulus,
                                              const mpz_class& largest, Allowance& allowance) {
    const Work work_per_step = work_of_product(modulus, 1);
    mpz_class last_value = modulus;
    mpz_class last_denominator = 0;
    mpz_class denominator = 1;
    mpz_class quotient;
    while (value > largest) {
        if (!allowance.spend(work_per_step)) return std::nullopt;
        mpz_tdiv_qr(quotient.get_mpz_t(), last_value.get_mpz_t(), last_value.get_mpz_t(),
                    value.get_mpz_t());
        mpz_submul(last_denominator.get_mpz_t(), quotient.get_mpz_t(), denominator.get_mpz_t());
        value.swap(last_value);
        denominator.swap(last_denominator);
    }
    if (denominator < 0) value = -value;
    return abs(denominator);
}

/// Most unknowns need no denominator beyond that of those before them, and then cost one product.
std::optional<WholeFractions> fractions_of(const PadicExpansion& expansion, Allowance& allowance) {
    constexpr int kSpareBits = 24;  // So that too few digits hardly ever give fractions by chance.
    constexpr double kProductsPerUnknown = 3;  // To join its digits, to multiply and to reduce.
    const mpz_class& modulus = expansion.modulus();
    const mpz_class largest = sqrt(modulus) >> kSpareBits;
    WholeFractions x;
    for (std::size_t k = 0; k < expansion.size(); ++k) {
        if (!allowance.spend(kProductsPerUnknown * work_of_product(modulus, modulus)))
            return std::nullopt;
        mpz_class numerator = expansion.value(k) * x.denominator % modulus;
        const std::optional<mpz_class> more =
            reconstruct_fraction(numerator, modulus, largest, allowance);
        if (!more) return std::nullopt;
        if (*more != 1) {
            x.denominator *= *more;
            if (x.denominator > largest || !allowance.spend(k * work_of_product(largest, *more)))
                return std::nullopt;
            for (mpz_class& earlier : x.numerators) earlier *= *more;
        }
        x.numerators.push_back(std::move(numerator));
    }
    return x;
}

}  // namespace

Work work_of_product(const mpz_class& a, const mpz_class& b) {
    // As by Toom's method, whose time grows about as the length to the power of 1.5.
    constexpr Work kWorkPerCall = 0.05;
    constexpr Work kWorkPerWord = 0.004;
    const auto words = [](const mpz_class& z) {
        return static_cast<double>(mpz_size(z.get_mpz_t()));
    };
    return kWorkPerCall +
           kWorkPerWord * std::max(words(a), words(b)) * std::sqrt(std::min(words(a), words(b)));
}

std::optional<WholeFractions> solve_by_lifting(std::vector<WholeForm> forms, const ModularLu& lu,
                                               Allowance& allowance) {
    constexpr double kGrowth = 1.3;  // Between tries. Digits and failed tries then cost alike.
    constexpr int kFirstTry = 4;     // Fewer digits could not hold a double and its correction.
    if (forms.empty()) return WholeFractions{};
    PadicExpansion expansion(std::move(forms), lu);
    for (int count = 1, next_try = kFirstTry; expansion.add_digit(allowance); ++count) {
        if (count < next_try) continue;
        if (std::optional<WholeFractions> x = fractions_of(expansion, allowance)) return x;
        next_try = static_cast<int>(std::ceil(kGrowth * count));
    }
    return std::nullopt;
}

}  // namespace rltasl
