#pragma once

#include "exact/exact_polynomial.hpp"

namespace rltasl {

/// A closed range whose arithmetic makes no error. An end that overflows becomes infinite.
struct ExactRange {
    Number lower = -kInfinity;
    Number upper = kInfinity;

    [[nodiscard]] static ExactRange of(Interval range) { return {range.lower, range.upper}; }
    [[nodiscard]] bool is_point() const { return lower == upper; }
    [[nodiscard]] bool contains(const ExactRange& other) const {
        return lower <= other.lower && other.upper <= upper;
    }
};

[[nodiscard]] ExactRange operator+(const ExactRange& a, const ExactRange& b);
[[nodiscard]] ExactRange operator-(const ExactRange& a, const Number& b);
[[nodiscard]] ExactRange operator*(const Number& factor, const ExactRange& a);
[[nodiscard]] ExactRange operator*(const ExactRange& a, const ExactRange& b);

[[nodiscard]] ExactRange exact_range(const ExactTerm& term, const Box& box);

/// The sum of the ranges of its terms, in which a·x² + b·x counts as one.
[[nodiscard]] ExactRange exact_range(const ExactPolynomial& polynomial, const Box& box);

}  // namespace rltasl
