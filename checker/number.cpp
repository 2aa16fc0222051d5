#include "checker/number.hpp"

#include <algorithm>
#include <array>
#include <cfloat>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "checker/refusal.hpp"

namespace rltasl::check {
namespace {

long bit_count(const mpz_class& n) { return static_cast<long>(mpz_sizeinbase(n.get_mpz_t(), 2)); }

/// Makes `n`, which is not 0, odd. Returns how often it was halved.
long remove_twos(mpz_class& n) {
    const auto twos = mpz_scan1(n.get_mpz_t(), 0);
    n >>= twos;
    return static_cast<long>(twos);
}

/// What GMP holds now, with an allowance for each number's upkeep. The checker has one thread.
std::size_t bytes_in_numbers = 0;
constexpr std::size_t kUpkeep = 64;

void* reallocate(void* block, std::size_t old_size, std::size_t size) {
    bytes_in_numbers += size - old_size;
    void* const moved = std::realloc(block, size);
    if (moved != nullptr) return moved;
    // GMP cannot recover from an exception.
    std::fputs("Unreadable: there is not enough memory\n", stderr);
    std::_Exit(static_cast<int>(Fault::kUnreadable));
}

void* allocate(std::size_t size) {
    bytes_in_numbers += kUpkeep;
    return reallocate(nullptr, 0, size);
}

void release(void* block, std::size_t size) {
    bytes_in_numbers -= size + kUpkeep;
    std::free(block);
}

[[maybe_unused]] const bool kIsCounted =
    (mp_set_memory_functions(allocate, reallocate, release), true);

// Room for intermediate results, which saves an allocation for each.
mpz_class product_room;
mpz_class shift_room;

}  // namespace

Number::Number(__int128 mantissa, long exponent)
    : mantissa_(static_cast<long>(mantissa)), exponent_(exponent) {
    if (mantissa != static_cast<long>(mantissa)) {
        mantissa_ = static_cast<long>(mantissa >> 64);
        mantissa_ <<= 64;
        mantissa_ += static_cast<unsigned long>(mantissa);
    }
    if (mantissa != 0) exponent_ += remove_twos(mantissa_);
    check_size();
}

Number::Number(const mpq_class& fraction) : mantissa_(fraction.get_num()) {
    if (sign() == 0) return;
    mpz_class denominator = fraction.get_den();
    limit(bit_count(denominator), kMostBits, "bits in a number");
    exponent_ = remove_twos(mantissa_) - remove_twos(denominator);
    if (denominator != 1) odd_denominator_ = std::make_shared<mpz_class>(std::move(denominator));
    check_size();
}

Number Number::of_double(double value) {
    int exponent = 0;
    const double mantissa = std::ldexp(std::frexp(value, &exponent), DBL_MANT_DIG);
    return {static_cast<long>(mantissa), exponent - DBL_MANT_DIG};
}

void limit_memory_in_numbers() {
    limit(bytes_in_numbers, kMostNumberBytes, "bytes in all numbers");
}

void Number::check_size() {
    limit_memory_in_numbers();
    const long rough = GMP_NUMB_BITS * static_cast<long>(mpz_size(mantissa_.get_mpz_t()));
    if (sign() == 0) exponent_ = 0;
    if (rough + std::abs(exponent_) < kMostBits) return;
    exponent_ += remove_twos(mantissa_);
    limit(std::max(bit_count(mantissa_) + std::max(exponent_, 0L), 1 - exponent_), kMostBits,
          "bits in a number");
}

mpq_class Number::fraction() const {
    mpq_class result(mantissa_, odd_denominator_ ? *odd_denominator_ : 1);
    // In lowest terms already: an odd denominator only ever comes from a fraction that was.
    if (exponent_ >= 0) return result << exponent_;
    return result >> -exponent_;
}

bool Number::is_whole() const {
    return !odd_denominator_ &&
           (exponent_ >= 0 || mpz_divisible_2exp_p(mantissa_.get_mpz_t(), -exponent_) != 0);
}

Number Number::floor() const {
    if (is_whole()) return *this;
    const mpq_class exact = fraction();
    mpq_class result;
    mpz_fdiv_q(result.get_num_mpz_t(), exact.get_num_mpz_t(), exact.get_den_mpz_t());
    return Number(result);
}

double Number::to_double(Rounding rounding) const {
    const mpq_class exact = fraction();
    const double inner = abs(exact) >= DBL_MAX ? sign() * DBL_MAX : exact.get_d();  // Towards 0.
    if (exact == inner) return inner;
    const double outer = std::nextafter(inner, sign() * HUGE_VAL);
    if (rounding == Rounding::kNearest) {
        return std::isinf(outer) || abs(exact - outer) < abs(exact - inner) ? outer : inner;
    }
    return rounding == Rounding::kUp ? std::max(inner, outer) : std::min(inner, outer);
}

Number Number::divided_down(const Number& divisor) const {
    if (odd_denominator_ || divisor.odd_denominator_) return *this / divisor;
    const long shift = std::max(130 + bit_count(divisor.mantissa_) - bit_count(mantissa_), 0L);
    Number result;
    result.mantissa_ = mantissa_ << shift;
    mpz_fdiv_q(result.mantissa_.get_mpz_t(), result.mantissa_.get_mpz_t(),
               divisor.mantissa_.get_mpz_t());
    result.exponent_ = exponent_ - divisor.exponent_ - shift;
    result.check_size();
    return result;
}

Number& Number::operator=(long whole) {
    mantissa_ = whole;
    exponent_ = 0;
    odd_denominator_.reset();
    return *this;
}

void Number::add_dyadic(const mpz_class& mantissa, long exponent, int sign) {
    if (sgn(mantissa) == 0) return;
    if (sgn(mantissa_) == 0) exponent_ = exponent;
    if (exponent < exponent_) {
        mantissa_ <<= exponent_ - exponent;
        exponent_ = exponent;
    }
    const mpz_class& aligned =
        exponent == exponent_ ? mantissa : shift_room = mantissa << (exponent - exponent_);
    (sign > 0 ? mpz_add : mpz_sub)(mantissa_.get_mpz_t(), mantissa_.get_mpz_t(),
                                   aligned.get_mpz_t());
    check_size();
}

void Number::add(const Number& other, int sign) {
    if (odd_denominator_ || other.odd_denominator_) {
        *this = Number(mpq_class(fraction() + sign * other.fraction()));
    } else {
        add_dyadic(other.mantissa_, other.exponent_, sign);
    }
}

void Number::add_product(const Number& a, const Number& b) {
    if (odd_denominator_ || a.odd_denominator_ || b.odd_denominator_) return add(a * b, 1);
    product_room = a.mantissa_ * b.mantissa_;
    add_dyadic(product_room, a.exponent_ + b.exponent_, 1);
}

Number& Number::operator*=(const Number& other) {
    if (odd_denominator_ || other.odd_denominator_) {
        return *this = Number(mpq_class(fraction() * other.fraction()));
    }
    mantissa_ *= other.mantissa_;
    exponent_ += other.exponent_;
    check_size();
    return *this;
}

Number operator-(Number a) {
    a.mantissa_ = -a.mantissa_;
    return a;
}

int compare(const Number& a, const Number& b) {
    if (a.sign() != b.sign() || a.sign() == 0) return a.sign() - b.sign();
    if (a.odd_denominator_ || b.odd_denominator_) return cmp(a.fraction(), b.fraction());
    if (a.exponent_ >= b.exponent_) {
        return cmp(shift_room = a.mantissa_ << (a.exponent_ - b.exponent_), b.mantissa_);
    }
    return cmp(a.mantissa_, shift_room = b.mantissa_ << (b.exponent_ - a.exponent_));
}

std::string decimal(double value) {
    std::array<char, 32> digits{};
    return {digits.begin(), std::to_chars(digits.begin(), digits.end(), value).ptr};
}

}  // namespace rltasl::check
