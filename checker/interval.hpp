#pragma once

#include <string>

#include "checker/number.hpp"

namespace rltasl::check {

/// An end of an interval. An infinite end is open, and its value is 0.
struct End {
    Number value;
    bool open = false;
    int infinity = 0;  ///< −1, 0 or 1.

    static End infinite(int sign) { return {{}, true, sign}; }
    [[nodiscard]] int sign() const { return infinity != 0 ? infinity : value.sign(); }
    [[nodiscard]] double to_double(Rounding rounding) const;
};

/// Has the sign of a − b, whether they are open or not.
[[nodiscard]] int compare(const End& a, const End& b);

/// Arithmetic gives the set of all results, and needs operands that are not empty.
struct Interval {
    End lower = End::infinite(-1);
    End upper = End::infinite(1);

    static Interval point(const Number& value) { return {{value}, {value}}; }
    static Interval at_least(const Number& value) { return {{value}, End::infinite(1)}; }
    static Interval below(const Number& value) { return {End::infinite(-1), {value, true}}; }

    [[nodiscard]] bool is_empty() const;
    [[nodiscard]] bool is_finite() const { return lower.infinity == 0 && upper.infinity == 0; }
    /// `other` must not be empty.
    [[nodiscard]] bool holds(const Interval& other) const;
    /// Neither may be empty.
    [[nodiscard]] bool misses(const Interval& other) const;
    /// Grows to hold `end`, or to touch it if that is open.
    void reach(const End& end);
    [[nodiscard]] std::string describe() const;
};

[[nodiscard]] Interval intersection(const Interval& a, const Interval& b);
/// The smallest interval with the same whole numbers.
[[nodiscard]] Interval rounded_inward(Interval a);
/// The interval between two ends, in either order.
[[nodiscard]] Interval between(const End& a, const End& b);

[[nodiscard]] Interval operator+(Interval a, const Interval& b);
[[nodiscard]] Interval operator*(const Number& factor, const Interval& a);
[[nodiscard]] Interval operator*(const Interval& a, const Interval& b);
[[nodiscard]] End operator*(const End& a, const End& b);

}  // namespace rltasl::check
