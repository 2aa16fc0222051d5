#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <string>

#include "exact/ball.hpp"

namespace rltasl {

/// A rational number. It is a plain double for as long as that is exact, and a GMP fraction
/// otherwise. What overflows a double, or divides by zero, is not finite, and stays so.
///
/// It also carries a doubt: how far it may be from the number that the user meant, since the 0.1
/// in a model is not the double in its file. The doubt takes no part in comparisons.
class Number {
  public:
    Number() = default;
    Number(double value) : nearest_(value) {}  // NOLINT(google-explicit-constructor)

    /// A number from a model, which is in doubt by its last digit unless it is whole or short.
    [[nodiscard]] static Number datum(double value);

    [[nodiscard]] double nearest() const { return nearest_; }
    [[nodiscard]] double doubt() const { return doubt_; }
    [[nodiscard]] Ball ball() const { return fraction_ ? ball_of_fraction() : Ball(nearest_); }
    [[nodiscard]] Interval enclosure() const {
        return fraction_ ? ball_of_fraction().enclosure() : Interval{nearest_, nearest_};
    }

    [[nodiscard]] bool is_double() const { return !fraction_; }
    [[nodiscard]] bool is_finite() const { return std::isfinite(nearest_); }
    [[nodiscard]] bool is_zero() const { return !fraction_ && nearest_ == 0; }
    [[nodiscard]] bool is_whole() const;

    /// As p or p/q. It must be finite.
    [[nodiscard]] std::string hexadecimal() const;

    /// Whether the number that the user meant may be zero.
    [[nodiscard]] bool may_be_zero() const { return !(std::abs(nearest_) > 2 * doubt_); }

    friend Number operator-(const Number& a);
    friend Number operator+(const Number& a, const Number& b);
    friend Number operator*(const Number& a, const Number& b);
    friend Number operator/(const Number& a, const Number& b);
    friend std::partial_ordering operator<=>(const Number& a, const Number& b);
    friend bool operator==(const Number& a, const Number& b) { return std::is_eq(a <=> b); }

  private:
    struct Fraction;

    [[nodiscard]] Ball ball_of_fraction() const;
    [[nodiscard]] Number doubting(double doubt) &&;

    double nearest_ = 0;
    double doubt_ = 0;
    std::shared_ptr<const Fraction> fraction_;  ///< Null if `nearest_` is the number.
};

[[nodiscard]] inline Number operator-(const Number& a, const Number& b) { return a + -b; }

/// A fraction that outgrows some thousands of bits is cut short. This tells whether that has
/// happened on its thread since it was made.
class ExactnessWatch {
  public:
    ExactnessWatch();
    [[nodiscard]] bool is_exact() const;

  private:
    std::int64_t cuts_before_;
};

/// The number with the fewest binary digits in a finite range.
[[nodiscard]] double shortest_in(Interval range);

/// By repeated squaring. `Scalar` is Ball or Number.
template <typename Scalar>
[[nodiscard]] Scalar whole_power(Scalar base, int exponent) {
    Scalar product(1.0);
    for (int rest = std::abs(exponent); rest > 0; rest /= 2) {
        if (rest % 2 == 1) product = product * base;
        if (rest > 1) base = base * base;
    }
    return exponent < 0 ? Scalar(1.0) / product : product;
}

}  // namespace rltasl
