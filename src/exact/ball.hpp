#pragma once

#include <cmath>
#include <limits>
#include <span>

#include "model/interval.hpp"

namespace rltasl {

constexpr long double kLongEpsilon = std::numeric_limits<long double>::epsilon();

/// A real number that lies within `radius` of `centre`, in extended precision. An operation adds
/// to the radius only the error that it really makes, so what cancels exactly is exactly zero.
struct Ball {
    long double centre = 0;
    long double radius = 0;

    Ball() = default;
    // NOLINTNEXTLINE(google-explicit-constructor)
    Ball(long double value, long double error = 0) : centre(value), radius(error) {}

    [[nodiscard]] bool is_zero() const { return centre == 0 && radius == 0; }
    [[nodiscard]] bool may_be_zero() const { return !(std::abs(centre) > radius); }
    [[nodiscard]] bool is_finite() const { return std::isfinite(centre + radius); }
    [[nodiscard]] bool is_point() const { return radius == 0; }
    [[nodiscard]] bool is_negative() const { return -centre > radius; }
    [[nodiscard]] double nearest() const { return static_cast<double>(centre); }

    /// Points that are not above and not below the number.
    [[nodiscard]] Ball lower() const;
    [[nodiscard]] Ball upper() const { return -Ball(-centre, radius).lower().centre; }

    /// The narrowest range of doubles around it; all reals if it is not a number.
    [[nodiscard]] Interval enclosure() const;
};

[[nodiscard]] inline Ball operator-(const Ball& a) { return {-a.centre, a.radius}; }
[[nodiscard]] Ball operator+(const Ball& a, const Ball& b);
[[nodiscard]] inline Ball operator-(const Ball& a, const Ball& b) { return a + -b; }
[[nodiscard]] Ball operator*(const Ball& a, const Ball& b);

/// The radius is infinite if the divisor may be zero.
[[nodiscard]] Ball operator/(const Ball& a, const Ball& b);

/// With compensation (Ogita, Rump and Oishi), so that a long sum is as narrow as its terms.
[[nodiscard]] Ball sum_of(std::span<const Ball> terms);

/// A ball that holds both.
[[nodiscard]] Ball hull(const Ball& a, const Ball& b);

}  // namespace rltasl
