#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <utility>

#include "exact/exact_model.hpp"
#include "expression/deadline_reached.hpp"
#include "expression/grid.hpp"
#include "support/deadline.hpp"

namespace rltasl {

/// An expression in expanded form. Its range may be tighter than the polynomial alone would show.
struct Expansion {
    ExactPolynomial polynomial;
    Interval range;
    bool is_partial = false;  ///< Whether it may be undefined somewhere in the box.
    bool is_truth = false;    ///< Whether it is 1 for true and 0 for false.

    /// The most sums, and the most conditions, that have been multiplied together in any part of
    /// it. They tell a long chain, which must not be multiplied out.
    int factors = 0;
    int conditions = 0;
};

[[nodiscard]] inline Expansion constant_of(const Number& value) {
    return {value, value.enclosure()};
}

[[nodiscard]] Expansion operator+(const Expansion& a, const Expansion& b);
[[nodiscard]] Expansion operator-(const Expansion& a, const Expansion& b);
[[nodiscard]] Expansion operator*(const Number& factor, const Expansion& a);

/// The variable that the polynomial is, if it is nothing more.
[[nodiscard]] std::optional<VariableId> as_lone_variable(const ExactPolynomial& polynomial);

/// Multiplies, divides and raises polynomials. Where the result would be too long, would lose its
/// digits, or is no polynomial, a new variable of the model stands in, without changing the
/// feasible set. What cannot be done exactly throws UserError.
class Algebra {
  public:
    /// `model` must outlive this. Once about `budget` terms are made, nothing long is multiplied
    /// out.
    Algebra(ExactModel& model, std::int64_t budget, bool keeps_squares, const Deadline& deadline);

    /// Notes that about so many terms were handled. Now and then it reads the deadline, and throws
    /// DeadlineReached if that has come.
    void count_work(double terms);

    /// Names the row or objective being expanded, for messages and new variables.
    void set_owner(std::string_view owner) { owner_ = owner; }

    [[nodiscard]] Expansion product(Expansion a, Expansion b);
    [[nodiscard]] Expansion divided(const Expansion& dividend, const Number& divisor);
    [[nodiscard]] Expansion whole_power(Expansion base, double exponent);

    /// A variable t in `range` with t·divisor = dividend. The divisor must keep clear of 0.
    [[nodiscard]] Expansion implicit_quotient(const Expansion& dividend, const Expansion& divisor,
                                              Interval range);

    /// The expression as a constant and squares of variables, if it is a quadratic that is nowhere
    /// negative. In that form it can be recognised in a cone.
    [[nodiscard]] std::optional<ExactPolynomial> as_squares(const ExactPolynomial& quadratic);

    /// A variable that equals the expression, and has its range for bounds.
    [[nodiscard]] VariableId argument_for(const Expansion& expression);

    /// Null for a variable of the problem.
    [[nodiscard]] const ExactDefinition* definition_of(VariableId j) const;

    /// A variable that is `function` of `argument`.
    [[nodiscard]] VariableId add_result(std::shared_ptr<const Univariate> function,
                                        VariableId argument, Interval range, bool is_integer);

    void set_denominator(VariableId j, Denominator denominator) { denominators_[j] = denominator; }

    void add_equation(ExactPolynomial zero) { add_row(std::move(zero), {0, 0}); }
    void add_row(ExactPolynomial body, Interval sides);

    [[nodiscard]] const Denominators& denominators() const { return denominators_; }
    [[nodiscard]] const Box& box() const { return box_; }
    [[nodiscard]] Interval range_of(VariableId j) const { return box_[j]; }
    [[nodiscard]] Interval range_of(const Expansion& expression) const;

    /// Whether it has whole coefficients and integer variables.
    [[nodiscard]] bool is_whole(const ExactPolynomial& polynomial) const;

    /// Whether it is a double at every point: one of the problem's variables, or such a constant.
    [[nodiscard]] bool is_double(const ExactPolynomial& polynomial) const;

    /// The expression if it is linear, or else a variable that has its range for bounds.
    [[nodiscard]] Expansion linearised(Expansion expression);

    /// The expression, or a variable for it if that many copies of it would be too long.
    [[nodiscard]] Expansion shared(Expansion expression, std::int64_t copies);

    /// A variable without bounds for the expression, unless that has just one term.
    [[nodiscard]] Expansion as_variable(Expansion expression);

    /// Throws UserError with the owner before `complaint`.
    [[noreturn]] void refuse(std::string_view complaint) const;
    void check_degree(double degree) const;
    void check_finite(const ExactPolynomial& polynomial) const;

  private:
    [[nodiscard]] VariableId defined_as(const ExactPolynomial& value, Interval range,
                                        std::string_view kind);
    [[nodiscard]] VariableId add_variable(std::string_view kind, Interval range);
    void bound(VariableId j, Interval range);

    /// Whether `cost` terms may be made from `given` terms. If so, they are charged to the budget.
    [[nodiscard]] bool affords(double cost, int given);
    [[nodiscard]] bool explodes(const ExactPolynomial& a, const ExactPolynomial& b);
    [[nodiscard]] bool loses_digits(const Expansion& a, const Expansion& b) const;
    [[nodiscard]] double cancelling_size(const Expansion& expression) const;

    ExactModel* model_;
    Box box_;  ///< Also holds the ranges of defined variables, which the model leaves to the
               ///< solver.
    Denominators denominators_;
    int own_variables_;
    Deadline deadline_;
    double unchecked_work_ = 0;
    double budget_;
    bool keeps_squares_;
    std::string_view owner_;
    std::map<ExactPolynomial, VariableId> defined_;
};

}  // namespace rltasl
