#include "exact/number.hpp"

#include <gmpxx.h>

#include <bit>
#include <cstdint>
#include <functional>
#include <utility>

#include "exact/long_fractions.hpp"

namespace rltasl {
namespace {

/// Squaring a constant again and again would fill the memory. So a fraction that is longer than
/// this is cut to about 150 digits, and the rest joins its doubt.
constexpr long kMostBits = 4096;
constexpr long kBitsAfterACut = 512;

/// A certificate's numbers may have 65,536 bits, and the checker multiplies them by its data.
constexpr long kMostBitsInAProof = 60'000;

/// Below this the error of a product of doubles may itself underflow.
constexpr double kSmallestProduct = 1e-290;

thread_local std::int64_t fractions_cut = 0;
thread_local long most_bits = kMostBits;

long bits_of(const mpz_class& z) { return static_cast<long>(mpz_sizeinbase(z.get_mpz_t(), 2)); }

/// Sets `digits` to value·2^shift, rounded towards zero. Returns whether that is exact.
bool leading_digits(const mpq_class& value, long shift, mpz_class& digits) {
    thread_local mpz_class scaled;
    thread_local mpz_class rest;
    scaled = (shift >= 0 ? value.get_num() : value.get_den()) << std::abs(shift);
    mpz_tdiv_qr(digits.get_mpz_t(), rest.get_mpz_t(),
                (shift >= 0 ? scaled : value.get_num()).get_mpz_t(),
                (shift >= 0 ? value.get_den() : scaled).get_mpz_t());
    return rest == 0;
}

}  // namespace

struct Number::Fraction {
    mpq_class value;
    Ball ball;

    /// `spare` holds the result if `number` has no fraction of its own.
    static const mpq_class& of(const Number& number, mpq_class& spare) {
        if (number.fraction_) return number.fraction_->value;
        spare = number.nearest_;
        return spare;
    }

    template <typename Operation>
    static Number combine(const Number& a, const Number& b, Operation operation) {
        thread_local mpq_class first;
        thread_local mpq_class second;
        return make(operation(of(a, first), of(b, second)));
    }

    static Number make(mpq_class value) {
        static_assert(sizeof(unsigned long) == sizeof(std::uint64_t));
        thread_local mpz_class digits;
        const long exponent = bits_of(value.get_num()) - bits_of(value.get_den());
        if (exponent < -kMostBits) {
            ++fractions_cut;
            return Number().doubting(std::numeric_limits<double>::min());
        }
        const long shift = 63 - exponent;
        const bool is_exact = leading_digits(value, shift, digits);
        const long double unit = std::ldexp(1.0L, static_cast<int>(-shift));
        const Ball ball(sgn(value) * unit * static_cast<long double>(digits.get_ui()),
                        is_exact ? 0 : unit);
        Number number(ball.nearest());
        if (!number.is_finite() || (is_exact && number.nearest_ == ball.centre)) return number;
        if (std::min(bits_of(value.get_num()), bits_of(value.get_den())) > most_bits) {
            ++fractions_cut;
            const long cut = kBitsAfterACut - exponent;
            leading_digits(value, cut, digits);
            value = digits;
            value = cut >= 0 ? mpq_class(value >> cut) : mpq_class(value << -cut);
            return make(std::move(value)).doubting(std::ldexp(1.0, static_cast<int>(-cut)));
        }
        number.fraction_ = std::make_shared<const Fraction>(Fraction{std::move(value), ball});
        return number;
    }
};

Number Number::datum(double value) {
    // One decimal fraction in 65,536 rounds to a double that ends in this many zeros.
    constexpr int kTrailingZeros = 16;
    const bool is_meant = value == std::trunc(value) ||
                          std::countr_zero(std::bit_cast<std::uint64_t>(value)) >= kTrailingZeros;
    return Number(value).doubting(is_meant ? 0 : 0.5 * kEpsilon * std::abs(value));
}

bool Number::is_whole() const {
    return fraction_ ? fraction_->value.get_den() == 1 : nearest_ == std::trunc(nearest_);
}

std::string Number::hexadecimal() const {
    constexpr int kBase = 16;
    mpq_class spare;
    return Fraction::of(*this, spare).get_str(kBase);
}

Ball Number::ball_of_fraction() const { return fraction_->ball; }

Number Number::doubting(double doubt) && {
    doubt_ += doubt;
    return std::move(*this);
}

Number operator-(const Number& a) {
    Number negative(-a.nearest_);
    negative.doubt_ = a.doubt_;
    if (a.fraction_) {
        negative.fraction_ = std::make_shared<const Number::Fraction>(
            Number::Fraction{-a.fraction_->value, -a.fraction_->ball});
    }
    return negative;
}

Number operator+(const Number& a, const Number& b) {
    if (a.is_zero()) return Number(b).doubting(a.doubt_);
    if (b.is_zero()) return Number(a).doubting(b.doubt_);
    const double sum = a.nearest_ + b.nearest_;
    const bool is_plain = !std::isfinite(sum) || (a.is_double() && b.is_double() &&
                                                  sum_error(a.nearest_, b.nearest_, sum) == 0);
    return (is_plain ? Number(sum) : Number::Fraction::combine(a, b, std::plus<mpq_class>{}))
        .doubting(a.doubt_ + b.doubt_);
}

Number operator*(const Number& a, const Number& b) {
    const double product = a.nearest_ * b.nearest_;
    const double doubt =
        a.doubt_ * (std::abs(b.nearest_) + b.doubt_) + b.doubt_ * std::abs(a.nearest_);
    const bool is_plain = !std::isfinite(product) || a.is_zero() || b.is_zero() ||
                          (a.is_double() && b.is_double() && std::abs(product) > kSmallestProduct &&
                           std::fma(a.nearest_, b.nearest_, -product) == 0);
    if (is_plain) return Number(product).doubting(doubt);
    Number result = a == 1   ? b
                    : b == 1 ? a
                             : Number::Fraction::combine(a, b, std::multiplies<mpq_class>{});
    result.doubt_ = std::max(result.doubt_, doubt);
    return result;
}

Number operator/(const Number& a, const Number& b) {
    const double ratio = a.nearest_ / b.nearest_;
    if (!a.is_finite() || !b.is_finite() || b.is_zero()) return std::nan("");
    const bool is_plain = a.is_double() && b.is_double() &&
                          std::abs(a.nearest_) > kSmallestProduct &&
                          std::fma(ratio, b.nearest_, -a.nearest_) == 0;
    const double doubt = a.doubt_ + times(std::abs(ratio), b.doubt_);
    return (is_plain ? Number(ratio) : Number::Fraction::combine(a, b, std::divides<mpq_class>{}))
        .doubting(doubt == 0 ? 0 : doubt / std::abs(b.nearest_));
}

std::partial_ordering operator<=>(const Number& a, const Number& b) {
    if ((a.is_double() && b.is_double()) || !a.is_finite() || !b.is_finite()) {
        return a.nearest_ <=> b.nearest_;
    }
    const Ball difference = a.ball() - b.ball();
    if (!difference.may_be_zero()) return difference.centre <=> 0;
    mpq_class first;
    mpq_class second;
    return cmp(Number::Fraction::of(a, first), Number::Fraction::of(b, second)) <=> 0;
}

ExactnessWatch::ExactnessWatch() : cuts_before_(fractions_cut) {}

bool ExactnessWatch::is_exact() const { return fractions_cut == cuts_before_; }

LongFractions::LongFractions() : bits_before_(std::exchange(most_bits, kMostBitsInAProof)) {}

LongFractions::~LongFractions() { most_bits = bits_before_; }

double shortest_in(Interval range) {
    if (range.contains(0)) return 0;
    if (range.upper < 0) return -shortest_in(-range);
    for (double unit = std::ldexp(1.0, std::ilogb(range.upper));; unit /= 2) {
        const double multiple = std::floor(range.upper / unit) * unit;
        if (multiple >= range.lower) return multiple;
    }
}

}  // namespace rltasl
