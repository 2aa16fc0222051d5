#pragma once

#include <optional>
#include <span>
#include <vector>

#include "exact/number.hpp"
#include "model/polynomial.hpp"

namespace rltasl {

struct ExactTerm {
    Number coefficient;
    Monomial monomial;

    bool operator==(const ExactTerm&) const = default;
};

/// A value in extended precision, and the sum of the magnitudes of the terms behind it.
struct Estimate {
    Ball value;
    double mass = 0;
};

/// A polynomial whose arithmetic makes no error. Its terms are ordered as those of a Polynomial.
class ExactPolynomial {
  public:
    ExactPolynomial() = default;
    ExactPolynomial(Number constant);      // NOLINT(google-explicit-constructor)
    ExactPolynomial(VariableId variable);  // NOLINT(google-explicit-constructor)

    /// Sorts the terms and adds up like ones.
    explicit ExactPolynomial(std::vector<ExactTerm> terms);

    /// Takes the coefficients as data.
    explicit ExactPolynomial(const Polynomial& polynomial);

    [[nodiscard]] const std::vector<ExactTerm>& terms() const { return terms_; }
    [[nodiscard]] int size() const { return static_cast<int>(terms_.size()); }
    [[nodiscard]] int degree() const {
        return terms_.empty() ? 0 : terms_.back().monomial.degree();
    }
    [[nodiscard]] Number coefficient(const Monomial& monomial) const;
    [[nodiscard]] Number constant() const { return coefficient({}); }

    /// Whether no coefficient has overflowed.
    [[nodiscard]] bool is_finite() const;

    /// The terms after the constant.
    [[nodiscard]] std::span<const ExactTerm> variable_terms() const;

    /// The variables that occur, in order.
    [[nodiscard]] std::vector<VariableId> variables() const;

    [[nodiscard]] Estimate estimate(const Point& point) const;
    [[nodiscard]] Number value(const Point& point) const;
    [[nodiscard]] Interval range(const Box& box) const;

    bool operator==(const ExactPolynomial&) const = default;

    /// An order for maps. The coefficients must be finite.
    bool operator<(const ExactPolynomial& other) const;

  private:
    std::vector<ExactTerm> terms_;
};

[[nodiscard]] ExactPolynomial operator+(const ExactPolynomial& a, const ExactPolynomial& b);
[[nodiscard]] ExactPolynomial operator-(const ExactPolynomial& a);
[[nodiscard]] ExactPolynomial operator-(const ExactPolynomial& a, const ExactPolynomial& b);
[[nodiscard]] ExactPolynomial operator*(const ExactPolynomial& a, const ExactPolynomial& b);
[[nodiscard]] ExactPolynomial exact_power(const ExactPolynomial& base, int exponent);

/// For each variable the polynomial that takes its place, or null if it stays.
using Substitution = IndexedVector<VariableId, const ExactPolynomial*>;

[[nodiscard]] bool is_affected(const ExactPolynomial& polynomial, const Substitution& values);
[[nodiscard]] ExactPolynomial substituted(const ExactPolynomial& polynomial,
                                          const Substitution& values);

/// The polynomial in new numbers for its variables.
[[nodiscard]] ExactPolynomial renumbered(const ExactPolynomial& polynomial,
                                         const IndexedVector<VariableId, VariableId>& numbers);

/// The r for which the variable terms of `a` are r times those of `b`, if there is one.
[[nodiscard]] std::optional<Number> ratio_of(const ExactPolynomial& a, const ExactPolynomial& b);

}  // namespace rltasl
