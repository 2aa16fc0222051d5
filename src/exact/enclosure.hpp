#pragma once

#include <mpfr.h>

#include "exact/number.hpp"

namespace rltasl {

/// A real number between two ends of many digits. Its arithmetic is MPFR's, rounded outward. What
/// is not defined everywhere between the ends is not finite, and stays so.
class Enclosure {
  public:
    /// While one of these lives, new enclosures on its thread have that many binary digits.
    class Precision {
      public:
        explicit Precision(int bits);
        Precision(const Precision&) = delete;
        Precision& operator=(const Precision&) = delete;
        ~Precision();

      private:
        int outer_;
    };

    using Unary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
    using Binary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

    Enclosure(double value = 0);  // NOLINT(google-explicit-constructor)
    explicit Enclosure(const Number& number);
    Enclosure(const Enclosure& other);
    Enclosure& operator=(Enclosure other) noexcept;
    ~Enclosure();

    /// A function's value at operands that must be points.
    [[nodiscard]] static Enclosure value_of(Unary function, const Enclosure& x);
    [[nodiscard]] static Enclosure value_of(Binary function, const Enclosure& x,
                                            const Enclosure& y);

    [[nodiscard]] bool is_finite() const;
    [[nodiscard]] bool is_point() const;
    [[nodiscard]] bool may_be_zero() const;
    [[nodiscard]] bool is_negative() const;
    [[nodiscard]] Enclosure lower() const { return {lower_, lower_}; }
    [[nodiscard]] Enclosure upper() const { return {upper_, upper_}; }

    /// The double that is nearest to the lower end.
    [[nodiscard]] double nearest() const;

    /// The narrowest range of doubles around it; all reals if it is not finite.
    [[nodiscard]] Interval enclosure() const;

    friend Enclosure operator-(const Enclosure& a);
    friend Enclosure operator+(const Enclosure& a, const Enclosure& b);
    friend Enclosure operator*(const Enclosure& a, const Enclosure& b);
    friend Enclosure operator/(const Enclosure& a, const Enclosure& b);
    friend Enclosure hull(const Enclosure& a, const Enclosure& b);

  private:
    Enclosure(mpfr_srcptr lower, mpfr_srcptr upper);

    /// For a function that is monotone in each operand.
    [[nodiscard]] static Enclosure over_corners(Binary function, const Enclosure& a,
                                                const Enclosure& b);

    mpfr_t lower_;
    mpfr_t upper_;
};

[[nodiscard]] inline Enclosure operator-(const Enclosure& a, const Enclosure& b) { return a + -b; }

}  // namespace rltasl
