#include "exact/sign_system.hpp"

#include <gmpxx.h>

#include <algorithm>

#include "exact/dixon.hpp"

namespace rltasl {

struct RationalVector::Digits : WholeFractions {};

namespace {

constexpr int kTextBase = 16;
constexpr Work kWorkPerFraction = 0.5;  // To bring a short one to a common denominator.

/// The numbers over their least common denominator.
WholeFractions over_one_denominator(std::span<const Number> numbers) {
    std::vector<mpq_class> fractions;
    fractions.reserve(numbers.size());
    WholeFractions whole;
    for (const Number& number : numbers) {
        fractions.push_back(number.is_double() ? mpq_class(number.nearest())
                                               : mpq_class(number.hexadecimal(), kTextBase));
        whole.denominator = lcm(whole.denominator, fractions.back().get_den());
    }
    for (const mpq_class& fraction : fractions)
        whole.numerators.emplace_back(fraction.get_num() *
                                      (whole.denominator / fraction.get_den()));
    return whole;
}

/// z over a power of two that depends only on `length`, which is at least its number of bits. A
/// Number could not hold z itself.
Number behind_the_point(mpz_class z, std::size_t length) {
    constexpr int kBitsAtOnce = 52;  // A double holds them.
    Number sum;
    mpz_class digits;
    for (std::size_t done = 0; done < length; done += kBitsAtOnce) {
        mpz_tdiv_r_2exp(digits.get_mpz_t(), z.get_mpz_t(), kBitsAtOnce);
        mpz_tdiv_q_2exp(z.get_mpz_t(), z.get_mpz_t(), kBitsAtOnce);
        sum = (sum + digits.get_d()) * std::ldexp(1.0, -kBitsAtOnce);
    }
    return sum;
}

/// A positive multiple of the form.
WholeForm whole_form(const Equation<Number>& form) {
    std::vector<Number> numbers;
    numbers.reserve(form.entries.size() + 1);
    for (const auto& entry : form.entries) numbers.push_back(entry.second);
    numbers.push_back(form.constant);
    WholeFractions whole = over_one_denominator(numbers);
    WholeForm result{.constant = std::move(whole.numerators.back())};
    for (std::size_t k = 0; k < form.entries.size(); ++k)
        result.entries.emplace_back(form.entries[k].first, std::move(whole.numerators[k]));
    return result;
}

/// The form's value, times the denominator.
mpz_class numerator_at(const WholeForm& form, const WholeFractions& x) {
    mpz_class sum = form.constant * x.denominator;
    for (const auto& [i, coefficient] : form.entries)
        mpz_addmul(sum.get_mpz_t(), coefficient.get_mpz_t(), x.numerators[i].get_mpz_t());
    return sum;
}

/// Factorises the tight forms in the unknowns that are not zero, and prefers large ones as pivots.
std::optional<ModularLu> factors_of(const SignSystem& system, std::span<const WholeForm> forms,
                                    std::span<const int> tight, std::span<const Number> values,
                                    Allowance& allowance) {
    std::vector<double> freedom;
    freedom.reserve(values.size());
    for (const Number& value : values) freedom.push_back(std::abs(value.nearest()));
    std::vector<Equation<Residue>> equations;
    for (const int c : tight) {
        auto& entries = equations.emplace_back().entries;
        for (std::size_t k = 0; k < forms[c].entries.size(); ++k) {
            const auto& [i, coefficient] = system.conditions[c].form.entries[k];
            if (freedom[i] == 0) continue;
            entries.push_back({i, {residue_of(forms[c].entries[k].second), coefficient.nearest()}});
        }
    }
    return ModularLu::of(std::move(equations), freedom, allowance);
}

/// Moves the pivots' unknowns in `x` to where their forms vanish.
bool settle_pivots(const ModularLu& lu, std::span<const WholeForm> forms,
                   std::span<const int> tight, WholeFractions& x, Allowance& allowance) {
    constexpr int kStays = -1;
    std::vector<int> places(x.numerators.size(), kStays);
    for (int k = 0; k < std::ssize(lu.pivots()); ++k) {
        places[lu.pivots()[k].unknown] = k;
        x.numerators[lu.pivots()[k].unknown] = 0;
    }
    std::vector<WholeForm> square;
    for (const ModularLu::Pivot& pivot : lu.pivots()) {
        const WholeForm& form = forms[tight[pivot.equation]];
        square.push_back({.constant = numerator_at(form, x)});
        for (const auto& [i, coefficient] : form.entries) {
            if (places[i] != kStays) square.back().entries.emplace_back(places[i], coefficient);
        }
    }
    std::optional<WholeFractions> solved = solve_by_lifting(std::move(square), lu, allowance);
    if (!solved) return false;
    for (std::size_t i = 0; i < places.size(); ++i) {
        x.numerators[i] = places[i] == kStays ? x.numerators[i] * solved->denominator
                                              : std::move(solved->numerators[places[i]]);
    }
    x.denominator *= solved->denominator;
    return true;
}

}  // namespace

Ball RationalVector::ball(int i) const {
    // The quotient of the numbers' leading digits. Each falls short by less than a unit.
    const auto leading = [](const mpz_class& z, long& exponent) {
        constexpr long kDigits = std::min(std::numeric_limits<long double>::digits, 64);
        exponent = std::max(0L, static_cast<long>(mpz_sizeinbase(z.get_mpz_t(), 2)) - kDigits);
        const mpz_class digits = abs(z) >> exponent;
        const bool is_whole = mpz_divisible_2exp_p(z.get_mpz_t(), exponent) != 0;
        return Ball(sgn(z) * static_cast<long double>(digits.get_ui()), is_whole ? 0 : 1);
    };
    if (digits_->numerators[i] == 0) return {};
    long above = 0;
    long below = 0;
    const Ball ratio =
        leading(digits_->numerators[i], above) / leading(digits_->denominator, below);
    const auto shift = static_cast<int>(above - below);
    return {std::ldexp(ratio.centre, shift), std::ldexp(ratio.radius, shift)};
}

Number RationalVector::number(int i) const {
    mpq_class fraction(digits_->numerators[i], digits_->denominator);
    fraction.canonicalize();
    const std::size_t length = std::max(mpz_sizeinbase(fraction.get_num_mpz_t(), 2),
                                        mpz_sizeinbase(fraction.get_den_mpz_t(), 2));
    return behind_the_point(fraction.get_num(), length) /
           behind_the_point(fraction.get_den(), length);
}

std::optional<RationalVector> exact_solution(const SignSystem& system, std::span<const int> tight,
                                             std::span<const Number> values, Allowance& allowance) {
    std::vector<WholeForm> forms;
    forms.reserve(system.conditions.size());
    for (const SignCondition& condition : system.conditions) {
        if (!allowance.spend(kWorkPerFraction * std::ssize(condition.form.entries)))
            return std::nullopt;
        forms.push_back(whole_form(condition.form));
    }
    WholeFractions x = over_one_denominator(values);
    const std::optional<ModularLu> lu = factors_of(system, forms, tight, values, allowance);
    if (!lu || !settle_pivots(*lu, forms, tight, x, allowance)) return std::nullopt;

    // A value that is further than this from 1, in bits, would be lost to a double.
    constexpr long kWidestExponent = 900;
    const auto bits = [](const mpz_class& z) {
        return static_cast<long>(mpz_sizeinbase(z.get_mpz_t(), 2));
    };
    for (std::size_t i = 0; i < values.size(); ++i) {
        const mpz_class& numerator = x.numerators[i];
        if (!system.signs[i].allow(sgn(numerator))) return std::nullopt;
        if (numerator != 0 && std::abs(bits(numerator) - bits(x.denominator)) > kWidestExponent)
            return std::nullopt;
    }
    const Work work_per_entry = work_of_product(x.denominator, mpz_class(1));
    for (std::size_t c = 0; c < forms.size(); ++c) {
        if (!allowance.spend(work_per_entry * std::ssize(forms[c].entries)) ||
            !system.conditions[c].signs.allow(sgn(numerator_at(forms[c], x))))
            return std::nullopt;
    }
    return RationalVector(
        std::make_shared<const RationalVector::Digits>(RationalVector::Digits{std::move(x)}));
}

}  // namespace rltasl
