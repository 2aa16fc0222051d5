// The objective and the violation of the point that a proof holds. No bound rests on this.
#pragma once

#include "checker/model.hpp"

namespace rltasl::check {

/// Where a root is irrational, a value is known only to lie in an interval.
struct Appraisal {
    Interval f;        ///< The objective, negated if it is maximised.
    Number violation;  ///< The largest is at most this.
    bool approximates_roots = false;
};

inline Interval evaluate(const Polynomial& p, const std::vector<Interval>& x) {
    Interval sum = Interval::point(0);
    for (const auto& [monomial, coefficient] : p) {
        Interval value = Interval::point(coefficient);
        for (const int j : monomial) value = value * x[j];
        sum = sum + value;
        limit_size(sum.lower.value);
        limit_size(sum.upper.value);
    }
    return sum;
}

/// The k-th root if it is rational, and otherwise its first 200 bits, rounded to `side`.
inline Number root(const Number& value, int k, int side) {
    spend_on_product(value, value);
    Number exact;
    if (mpz_root(exact.get_num_mpz_t(), value.get_num_mpz_t(), k) != 0 &&
        mpz_root(exact.get_den_mpz_t(), value.get_den_mpz_t(), k) != 0) {
        return exact;
    }
    const auto bits = 210 + mpz_sizeinbase(value.get_den_mpz_t(), 2) / k;
    mpz_class scaled(value << (k * bits));
    mpz_root(scaled.get_mpz_t(), scaled.get_mpz_t(), k);
    return Number(scaled + (side > 0 ? 1 : 0)) >> bits;
}

inline Interval evaluate(const Recipe& recipe, const std::vector<Interval>& x) {
    const Interval p = evaluate(recipe.p, x);
    if (recipe.root == 0)
        return {{std::max<Number>(p.lower.value, 0)}, {std::max<Number>(p.upper.value, 0)}};
    const auto [low, high] = evaluate(recipe.q, x);
    if (low.sign() == 0 && high.sign() == 0) invalid("it divides by 0");
    if (low.sign() != high.sign()) unreadable("it may divide by 0");
    Interval value = p * Interval{{1 / high.value}, {1 / low.value}};
    if (recipe.root == 1) return value;
    if (value.upper.sign() < 0) invalid("it takes a root of a negative number");
    if (value.lower.sign() < 0) unreadable("it may take a root of a negative number");
    return {{root(value.lower.value, recipe.root, -1)}, {root(value.upper.value, recipe.root, 1)}};
}

/// Throws a Refusal with the code 1 if the model has no value there, and 2 if that stays unknown.
/// Complementarity shows in the ranges and sets of the added variables.
inline Appraisal appraise(const std::vector<double>& point, const Model& model, std::size_t rows) {
    Appraisal result;
    std::vector<Interval> x;
    for (const double value : point) {
        if (!std::isfinite(value)) invalid("a value is not finite");
        x.push_back(Interval::point(value));
    }
    for (const Recipe& recipe : model.recipes) {
        x.push_back(evaluate(recipe, x));
        if (x.back().lower.value != x.back().upper.value) result.approximates_roots = true;
    }
    Number& worst = result.violation;
    const auto note = [&](const Interval& value, const Interval& allowed) {
        if (allowed.lower.infinity == 0)
            worst = std::max<Number>(worst, allowed.lower.value - value.lower.value);
        if (allowed.upper.infinity == 0)
            worst = std::max<Number>(worst, value.upper.value - allowed.upper.value);
    };
    for (std::size_t j = 0; j < x.size(); ++j) {
        note(x[j], model.ranges[j]);
        if (model.is_integer[j]) note(x[j], Interval::point(round_down(x[j].lower.value + 0.5)));
    }
    for (const Fact& row : std::span(model.facts).first(rows))
        note(evaluate(row.polynomial, x), row.interval);
    const auto size = [&](int j) { return std::max<Number>(-x[j].lower.value, x[j].upper.value); };
    for (const auto& [order, members] : model.sets) {
        Number before;  // Of two members that are too far apart, the smaller counts.
        for (std::size_t k = order; k < members.size(); ++k) {
            before = std::max(before, size(members[k - order]));
            worst = std::max(worst, std::min(before, size(members[k])));
        }
    }
    result.f = x.back();
    return result;
}

}  // namespace rltasl::check
