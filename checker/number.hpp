#pragma once

#include <gmpxx.h>

#include <compare>
#include <memory>
#include <string>

namespace rltasl::check {

enum class Rounding { kDown, kNearest, kUp };

/// An exact rational, m·2ᵉ/d with d odd. Nearly always d is 1, and then no operation needs a
/// greatest common divisor. A result past kMostBits throws a Refusal.
class Number {
  public:
    Number() = default;
    Number(long whole) : mantissa_(whole) {}  // NOLINT(google-explicit-constructor)
    Number(__int128 mantissa, long exponent);
    explicit Number(const mpq_class& fraction);
    /// `value` must be finite.
    static Number of_double(double value);

    [[nodiscard]] int sign() const { return sgn(mantissa_); }
    [[nodiscard]] bool is_whole() const;
    [[nodiscard]] Number floor() const;
    [[nodiscard]] mpq_class fraction() const;
    [[nodiscard]] double to_double(Rounding rounding) const;
    /// This over `divisor`, rounded down to at least 128 significant bits.
    [[nodiscard]] Number divided_down(const Number& divisor) const;

    Number& operator=(long whole);
    void add(const Number& other, int sign);
    void add_product(const Number& a, const Number& b);
    Number& operator*=(const Number& other);

    friend Number operator-(Number a);
    /// Has the sign of a − b.
    friend int compare(const Number& a, const Number& b);
    friend auto operator<=>(const Number& a, const Number& b) { return compare(a, b) <=> 0; }
    friend bool operator==(const Number& a, const Number& b) { return compare(a, b) == 0; }

  private:
    void add_dyadic(const mpz_class& mantissa, long exponent, int sign);
    void check_size();

    mpz_class mantissa_;
    long exponent_ = 0;
    std::shared_ptr<const mpz_class> odd_denominator_;  ///< Null for 1.
};

inline Number operator+(Number a, const Number& b) {
    a.add(b, 1);
    return a;
}
inline Number operator-(Number a, const Number& b) {
    a.add(b, -1);
    return a;
}
inline Number operator*(Number a, const Number& b) {
    a *= b;
    return a;
}
/// `b` must not be 0.
inline Number operator/(const Number& a, const Number& b) {
    return Number(mpq_class(a.fraction() / b.fraction()));
}

/// Throws a Refusal past kMostNumberBytes. Arithmetic calls it, but copying does not.
void limit_memory_in_numbers();

/// The shortest decimal that reads back as `value`.
[[nodiscard]] std::string decimal(double value);

}  // namespace rltasl::check
