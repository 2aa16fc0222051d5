// Exact numbers, polynomials and intervals.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <cfloat>
#include <charconv>
#include <cmath>
#include <map>
#include <vector>

#include "checker/refusal.hpp"

namespace rltasl::check {

using Number = mpq_class;

inline void limit_size(const Number& a) {
    for (const mpz_srcptr part : {a.get_num_mpz_t(), a.get_den_mpz_t()}) {
        limit(mpz_sizeinbase(part, 2), kMostBits, "bits in a number");
    }
}

inline std::uint64_t words(const Number& a) {
    return mpz_size(a.get_num_mpz_t()) + mpz_size(a.get_den_mpz_t());
}

/// What is slow is a common divisor with a denominator's odd part.
inline void spend_on_sum(const Number& a, const Number& b) {
    const auto odd_words = [](const Number& x) {
        return mpz_size(x.get_den_mpz_t()) - mpz_scan1(x.get_den_mpz_t(), 0) / 64;
    };
    spend(1 + (words(a) * odd_words(b) + words(b) * odd_words(a)) / 64);
}

inline void spend_on_product(const Number& a, const Number& b) {
    spend(words(a) * words(b) / 512);
    spend_on_sum(a, b);
}

inline bool is_whole(const Number& a) { return a.get_den() == 1; }

inline Number round_down(const Number& a) {
    const mpz_class truncated = a.get_num() / a.get_den();
    return {truncated - (truncated > a ? 1 : 0)};
}

/// Rounds down if `direction` is −1, up if it is 1, and to the nearest if it is 0.
inline double to_double(const Number& a, int direction) {
    const double inner = abs(a) >= DBL_MAX ? sgn(a) * DBL_MAX : a.get_d();  // Towards 0.
    if (a == inner) return inner;
    const double outer = std::nextafter(inner, sgn(a) * HUGE_VAL);
    if (direction != 0) return direction == sgn(a) ? outer : inner;
    return std::isinf(outer) || abs(a - outer) < abs(a - inner) ? outer : inner;
}

/// The shortest text that reads back as `value`.
inline std::string decimal(double value) {
    std::array<char, 32> digits{};
    return {digits.begin(), std::to_chars(digits.begin(), digits.end(), value).ptr};
}

using Monomial = std::vector<int>;              ///< Variables in ascending order, with repetition.
using Polynomial = std::map<Monomial, Number>;  ///< No coefficient is 0.

inline void add_term(Polynomial& sum, Monomial monomial, const Number& coefficient) {
    if (coefficient == 0) return;
    limit(monomial.size(), kMostDegree, "for the degree");
    spend(monomial.size() / 8);
    std::sort(monomial.begin(), monomial.end());
    const auto [term, is_new] = sum.try_emplace(std::move(monomial), coefficient);
    spend_on_sum(term->second, coefficient);
    if (!is_new) term->second += coefficient;
    limit_size(term->second);
    if (term->second == 0) sum.erase(term);
    limit(sum.size(), kMostTerms, "terms in a polynomial");
}

inline Polynomial term(const Number& coefficient, Monomial monomial = {}) {
    Polynomial p;
    add_term(p, std::move(monomial), coefficient);
    return p;
}

inline void add_product(Polynomial& sum, const Polynomial& p, const Polynomial& q) {
    limit(p.size() * q.size(), kMostTerms, "terms in one multiplication");
    for (const auto& [left, a] : p) {
        for (const auto& [right, b] : q) {
            Monomial both(left.size() + right.size());
            std::merge(left.begin(), left.end(), right.begin(), right.end(), both.begin());
            spend_on_product(a, b);
            add_term(sum, std::move(both), a * b);
        }
    }
}

inline Polynomial operator*(const Polynomial& p, const Polynomial& q) {
    Polynomial product;
    add_product(product, p, q);
    return product;
}

inline Polynomial operator+(Polynomial p, Polynomial q) {
    if (p.size() < q.size()) p.swap(q);
    for (const auto& [monomial, coefficient] : q) add_term(p, monomial, coefficient);
    return p;
}

inline Polynomial operator-(Polynomial p, const Polynomial& q) {
    for (const auto& [monomial, coefficient] : q) add_term(p, monomial, -coefficient);
    return p;
}

/// An end of an interval. An infinite end is open, and its value is 0.
struct End {
    Number value;
    bool open = false;
    int infinity = 0;  ///< −1, 0 or 1.

    static End infinite(int sign) { return {0, true, sign}; }
    int sign() const { return infinity != 0 ? infinity : sgn(value); }
    double rounded(int direction) const {
        return infinity != 0 ? infinity * HUGE_VAL : to_double(value, direction);
    }
};

/// Has the sign of a − b, whether they are open or not.
inline int compare(const End& a, const End& b) {
    spend_on_product(a.value, b.value);  // It may multiply across.
    return a.infinity != 0 || b.infinity != 0 ? a.infinity - b.infinity : cmp(a.value, b.value);
}

/// Whether, as an end on `side` (−1 for lower, 1 for upper), `a` admits a number that `b` does not.
inline bool is_looser(const End& a, const End& b, int side) {
    const int order = side > 0 ? compare(a, b) : compare(b, a);
    return order > 0 || (order == 0 && !a.open && b.open);
}

/// Both are lower ends, or both upper.
inline End operator+(const End& a, const End& b) {
    if (a.infinity != 0 || b.infinity != 0) return a.infinity != 0 ? a : b;
    spend_on_sum(a.value, b.value);
    return {a.value + b.value, a.open || b.open};
}

inline End operator*(const End& a, const End& b) {
    const int sign = a.sign() * b.sign();
    // A factor that reaches 0 makes the product reach it, whatever the other is.
    if (sign == 0) return {0, (a.sign() != 0 || a.open) && (b.sign() != 0 || b.open)};
    if (a.infinity != 0 || b.infinity != 0) return End::infinite(sign);
    spend_on_product(a.value, b.value);
    return {a.value * b.value, a.open || b.open};
}

/// Arithmetic gives the set of all results, and needs operands that are not empty.
struct Interval {
    End lower = End::infinite(-1);
    End upper = End::infinite(1);

    static Interval point(const Number& value) { return {{value}, {value}}; }
    static Interval at_least(const Number& value) { return {{value}, End::infinite(1)}; }
    static Interval below(const Number& value) { return {End::infinite(-1), {value, true}}; }

    bool is_finite() const { return lower.infinity == 0 && upper.infinity == 0; }
    bool is_empty() const {
        const int order = compare(lower, upper);
        return order > 0 || (order == 0 && (lower.open || upper.open));
    }
    /// `other` must not be empty.
    bool holds(const Interval& other) const {
        return !is_looser(other.lower, lower, -1) && !is_looser(other.upper, upper, 1);
    }
    /// Grows to hold `end`, or to touch it if that is open.
    void reach(const End& end) {
        if (is_looser(end, lower, -1)) lower = end;
        if (is_looser(end, upper, 1)) upper = end;
    }
    friend std::ostream& operator<<(std::ostream& out, const Interval& a) {
        return out << (a.lower.open ? '(' : '[') << decimal(a.lower.rounded(0)) << ", "
                   << decimal(a.upper.rounded(0)) << (a.upper.open ? ')' : ']');
    }
};

inline Interval between(const End& a, const End& b) {
    return {is_looser(a, b, -1) ? a : b, is_looser(a, b, 1) ? a : b};
}

inline Interval intersection(const Interval& a, const Interval& b) {
    return {is_looser(a.lower, b.lower, -1) ? b.lower : a.lower,
            is_looser(a.upper, b.upper, 1) ? b.upper : a.upper};
}

/// The smallest interval with the same whole numbers.
inline Interval rounded_inward(Interval a) {
    const auto moves = [](const End& e) {
        return e.infinity == 0 && (e.open || !is_whole(e.value));
    };
    if (moves(a.lower)) a.lower = {round_down(a.lower.value) + 1};
    if (moves(a.upper)) a.upper = {-round_down(-a.upper.value) - 1};
    return a;
}

inline Interval operator+(const Interval& a, const Interval& b) {
    return {a.lower + b.lower, a.upper + b.upper};
}

inline Interval operator*(const Interval& a, const Interval& b) {
    Interval result = between(a.lower * b.lower, a.upper * b.upper);
    result.reach(a.lower * b.upper);
    result.reach(a.upper * b.lower);
    return result;
}

}  // namespace rltasl::check
