#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <utility>

#include "exact/exact_model.hpp"

namespace rltasl {

/// An expression in expanded form. Its range may be tighter than the polynomial alone would show.
struct Expansion {
    ExactPolynomial polynomial;
    Interval range;
};

/// Multiplies, divides and raises polynomials. Where the result would be too long, would lose its
/// digits, or is no polynomial, a new variable of the model stands in, without changing the
/// feasible set. What cannot be done exactly throws UserError.
class Algebra {
  public:
    /// `model` must outlive this. Once about `budget` terms are made, nothing long is multiplied
    /// out.
    Algebra(ExactModel& model, std::int64_t budget);

    /// Names the row or objective being expanded, for messages and new variables.
    void set_owner(std::string_view owner) { owner_ = owner; }

    [[nodiscard]] Expansion product(Expansion a, Expansion b);
    [[nodiscard]] Expansion quotient(const Expansion& dividend, const Expansion& divisor);
    [[nodiscard]] Expansion power(Expansion base, double exponent);

    /// The expression, or a variable for it if that many copies of it would be too long.
    [[nodiscard]] Expansion shared(Expansion expression, std::int64_t copies);

    /// Throws UserError with the owner before `complaint`.
    [[noreturn]] void refuse(std::string_view complaint) const;
    void check_degree(double degree) const;
    void check_finite(const ExactPolynomial& polynomial) const;

    /// The number of variables that stand for quotients and roots.
    [[nodiscard]] int implicit_variables() const { return implicit_variables_; }

  private:
    [[nodiscard]] Expansion whole_power(Expansion base, double exponent);
    [[nodiscard]] Expansion root(const Expansion& radicand, int degree);
    [[nodiscard]] Expansion as_variable(Expansion expression);
    [[nodiscard]] VariableId implicit_variable(std::string_view kind, Interval bounds);
    void add_equation(ExactPolynomial zero);

    /// Whether `cost` terms may be made from `given` terms. If so, they are charged to the budget.
    [[nodiscard]] bool affords(double cost, int given);
    [[nodiscard]] bool loses_digits(const Expansion& a, const Expansion& b) const;
    [[nodiscard]] double cancelling_size(const Expansion& expression) const;

    ExactModel* model_;
    Box box_;  ///< Also holds the ranges of defined variables, which the model leaves to the
               ///< solver.
    double budget_;
    std::string_view owner_;
    std::map<ExactPolynomial, VariableId> defined_;
    std::map<int, std::map<ExactPolynomial, VariableId>> roots_;
    int implicit_variables_ = 0;
};

}  // namespace rltasl
