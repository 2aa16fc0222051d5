#pragma once

#include <vector>

#include "model/monomial.hpp"

namespace rltasl {

struct Term {
    double coefficient = 0;
    Monomial monomial;

    bool operator==(const Term&) const = default;
};

/// How far a polynomial may be from the function that it stands for.
struct Inexactness {
    double relative = 0;  ///< Of each coefficient, and of the side of an equation.
    double absolute = 0;  ///< Of its values, beyond that.
    double doubt = 0;     ///< From what the user meant, because of rounded data that cancelled.

    [[nodiscard]] bool is_exact() const { return relative == 0 && absolute == 0; }
    bool operator==(const Inexactness&) const = default;
};

/// A sum of terms with distinct monomials and non-zero coefficients, lowest degree first.
/// Numbers and variables convert to it, so that `2 * x * y + 1` reads as written once x is one.
class Polynomial {
  public:
    Polynomial() = default;
    Polynomial(double constant);      // NOLINT(google-explicit-constructor)
    Polynomial(VariableId variable);  // NOLINT(google-explicit-constructor)

    /// Sorts the terms and adds up like ones. This is the way to build a long sum.
    explicit Polynomial(std::vector<Term> terms);

    /// For the solver's own use. Arithmetic on polynomials forgets the inexactness.
    Polynomial(std::vector<Term> terms, Inexactness inexactness);

    [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
    [[nodiscard]] const Inexactness& inexactness() const { return inexactness_; }
    [[nodiscard]] int size() const { return static_cast<int>(terms_.size()); }
    [[nodiscard]] int degree() const {
        return terms_.empty() ? 0 : terms_.back().monomial.degree();
    }
    [[nodiscard]] double coefficient(const Monomial& monomial) const;
    [[nodiscard]] double constant() const { return coefficient({}); }

    /// The variables that occur, in order.
    [[nodiscard]] std::vector<VariableId> variables() const;

    /// Computed in extended precision, since expanded products cancel heavily.
    [[nodiscard]] double value(const Point& point) const;

    /// Encloses the values of the function that it stands for.
    [[nodiscard]] Interval range(const Box& box) const;

    bool operator==(const Polynomial&) const = default;

  private:
    std::vector<Term> terms_;
    Inexactness inexactness_;
};

[[nodiscard]] Polynomial operator+(const Polynomial& a, const Polynomial& b);
[[nodiscard]] Polynomial operator-(const Polynomial& a);
[[nodiscard]] Polynomial operator-(const Polynomial& a, const Polynomial& b);
[[nodiscard]] Polynomial operator*(const Polynomial& a, const Polynomial& b);
[[nodiscard]] Polynomial power(const Polynomial& base, int exponent);

}  // namespace rltasl
