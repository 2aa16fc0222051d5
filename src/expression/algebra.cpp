#include "expression/algebra.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "exact/exact_squares.hpp"
#include "expression/limits.hpp"
#include "support/user_error.hpp"

namespace rltasl {
namespace {

constexpr double kShortProduct = 16;     ///< Always multiplied out.
constexpr double kLongProduct = 20'000;  ///< A linear form of about 140 variables, squared.
constexpr double kModestGrowth = 4;

/// Where terms of this size cancel, a relaxation loses about 1e-7, a tenth of the default
/// tolerances.
constexpr double kCancellingTerms = 1e7;

/// Multiplying by a single term is what RLT is made for, so it goes on until the tolerances are
/// spent.
constexpr double kCancellingMultiples = 1e9;

/// The smallest absolute value in a range.
double mignitude(Interval range) { return std::max({0.0, range.lower, -range.upper}); }

/// The most sums that are multiplied out however fast their product grows. Two-term ones then give
/// 64 terms, and the polynomials of test problems, such as Goldstein and Price's, stay whole.
constexpr int kMostFactors = 6;

/// Counts no further than matters, since defined variables can double a count again and again.
int factors_in(const Expansion& factor) {
    return std::clamp(factor.factors, factor.polynomial.size() > 1 ? 1 : 0, kMostFactors + 1);
}

/// Fractions lengthen with the degree.
double work_of_product(const ExactPolynomial& a, const ExactPolynomial& b) {
    return 1.0 * a.size() * b.size() * (a.degree() + b.degree());
}

/// The terms made by the last multiplication in raising `terms` terms to a power.
double power_cost(int terms, int exponent) {
    double cost = terms;
    for (int k = 1; k < exponent; ++k) cost *= (terms + k - 1.0) / k;
    return cost;
}

}  // namespace

Expansion operator+(const Expansion& a, const Expansion& b) {
    return {.polynomial = a.polynomial + b.polynomial,
            .range = a.range + b.range,
            .is_partial = a.is_partial || b.is_partial,
            .factors = std::max(a.factors, b.factors),
            .conditions = std::max(a.conditions, b.conditions)};
}

Expansion operator-(const Expansion& a, const Expansion& b) { return a + Number(-1) * b; }

Expansion operator*(const Number& factor, const Expansion& a) {
    const Interval range = factor == 1    ? a.range
                           : factor == -1 ? -a.range
                                          : factor.enclosure() * a.range;
    return {factor * a.polynomial, range, a.is_partial, false, a.factors, a.conditions};
}

std::optional<VariableId> as_lone_variable(const ExactPolynomial& polynomial) {
    const bool is_lone = polynomial.size() == 1 && polynomial.degree() == 1 &&
                         polynomial.terms()[0].coefficient == 1;
    return is_lone ? std::optional(polynomial.terms()[0].monomial[0]) : std::nullopt;
}

Algebra::Algebra(ExactModel& model, std::int64_t budget, bool keeps_squares,
                 const Deadline& deadline)
    : model_(&model),
      box_(model.box()),
      own_variables_(model.variables.size()),
      deadline_(deadline),
      budget_(static_cast<double>(budget)),
      keeps_squares_(keeps_squares) {
    for (const Variable& variable : model.variables)
        denominators_.push_back(variable.is_integer ? kWholeValues : Denominator{});
}

void Algebra::count_work(double terms) {
    // Some hundredths of a second. A model that takes less is translated under any limit.
    constexpr double kWorkBetweenChecks = 50'000;
    unchecked_work_ += terms;
    if (unchecked_work_ < kWorkBetweenChecks) return;
    unchecked_work_ = 0;
    if (deadline_.reached()) throw DeadlineReached();
}

Expansion Algebra::product(Expansion a, Expansion b) {
    const int factors = factors_in(a) + factors_in(b);
    if (factors > kMostFactors && explodes(a.polynomial, b.polynomial)) {
        a = linearised(std::move(a));
        b = linearised(std::move(b));
    }
    const int m = a.polynomial.size();
    const int n = b.polynomial.size();
    if (a.polynomial.degree() + b.polynomial.degree() > limits::kDegree || loses_digits(a, b) ||
        !affords(1.0 * m * n, m + n)) {
        a = as_variable(std::move(a));
        b = as_variable(std::move(b));
    }
    check_degree(a.polynomial.degree() + b.polynomial.degree());
    count_work(work_of_product(a.polynomial, b.polynomial));
    return {.polynomial = a.polynomial * b.polynomial,
            .range = a.polynomial == b.polynomial ? power(a.range, 2) : a.range * b.range,
            .is_partial = a.is_partial || b.is_partial,
            .factors = factors,
            .conditions = std::max(a.conditions, b.conditions)};
}

/// Whether the product has more terms than its factors together, and few of them are alike. Those
/// of factors in the same few variables are, so that their product grows slowly.
bool Algebra::explodes(const ExactPolynomial& a, const ExactPolynomial& b) {
    constexpr double kLargestSlowProduct = 2000;  // Degree 20 in three variables.
    constexpr double kUnlikeShare = 0.75;
    const double pairs = 1.0 * a.size() * b.size();
    if (pairs < a.size() + b.size()) return false;
    if (pairs > kLongProduct) return true;
    count_work(work_of_product(a, b));
    const int size = (a * b).size();
    return size >= a.size() + b.size() &&
           size >= std::min(kUnlikeShare * pairs, kLargestSlowProduct);
}

Expansion Algebra::divided(const Expansion& dividend, const Number& divisor) {
    const Expansion scaled = shared(dividend, 1);
    std::vector<ExactTerm> terms = scaled.polynomial.terms();
    for (ExactTerm& term : terms) term.coefficient = term.coefficient / divisor;
    const Number inverse = 1 / divisor;
    return {.polynomial = ExactPolynomial(std::move(terms)),
            .range = inverse.is_finite() ? inverse.enclosure() * scaled.range : Interval{},
            .factors = dividend.factors,
            .conditions = dividend.conditions};
}

Expansion Algebra::implicit_quotient(const Expansion& dividend, const Expansion& divisor,
                                     Interval range) {
    const VariableId t = add_variable("a quotient", range);
    model_->variables[t].bounds = range;
    denominators_[t] = denominator_of_quotient(denominator_of(dividend.polynomial, denominators_),
                                               denominator_of(divisor.polynomial, denominators_),
                                               range_of(divisor).magnitude(), 1);
    model_->definitions.push_back(
        {.variable = t, .value = dividend.polynomial, .divisor = divisor.polynomial});
    const ExactPolynomial residual = model_->definitions.back().residual();
    check_degree(residual.degree());
    check_finite(residual);
    return {t, range};
}

Expansion Algebra::whole_power(Expansion base, double exponent) {
    check_degree(base.polynomial.degree() * exponent);
    const int k = static_cast<int>(exponent);
    if (k == 1) return shared(std::move(base), 1);
    if (base.factors > kMostFactors) base = linearised(std::move(base));
    const int n = base.polynomial.size();
    // A ceiling on a sum of squares bounds each base, but says nothing of their expanded terms.
    const bool may_get_bounds =
        keeps_squares_ && k % 2 == 0 && !base.range.is_finite() && base.polynomial.degree() * k > 2;
    if (n > 1 && (may_get_bounds || std::pow(cancelling_size(base), k) > kCancellingTerms ||
                  !affords(power_cost(n, k), n))) {
        base = as_variable(std::move(base));
    }
    count_work(power_cost(base.polynomial.size(), k) * k);
    return {.polynomial = exact_power(base.polynomial, k),
            .range = power(base.range, k),
            .factors = base.factors,
            .conditions = base.conditions};
}

std::optional<ExactPolynomial> Algebra::as_squares(const ExactPolynomial& quadratic) {
    const std::optional<Squares> squares =
        quadratic.degree() == 2 ? exact_squares(quadratic) : std::nullopt;
    if (!squares) return std::nullopt;
    Number rest = quadratic.constant();
    for (const Square& square : *squares) {
        rest = rest - square.weight * square.form.constant() * square.form.constant();
    }
    if (!(rest >= 0)) return std::nullopt;
    std::vector<ExactTerm> terms{{rest, {}}};
    for (const Square& square : *squares) {
        const VariableId z = argument_for({square.form, {}});
        terms.push_back({square.weight, {z, z}});
    }
    return ExactPolynomial(std::move(terms));
}

const ExactDefinition* Algebra::definition_of(VariableId j) const {
    const auto found =
        std::ranges::lower_bound(model_->definitions, j, {}, &ExactDefinition::variable);
    return found != model_->definitions.end() && found->variable == j ? &*found : nullptr;
}

VariableId Algebra::argument_for(const Expansion& expression) {
    if (const std::optional<VariableId> lone = as_lone_variable(expression.polynomial))
        return *lone;
    const Interval range = range_of(expression);
    const VariableId j = defined_as(expression.polynomial, range, "an argument");
    bound(j, range);
    model_->variables[j].is_integer = is_whole(expression.polynomial);
    return j;
}

VariableId Algebra::add_result(std::shared_ptr<const Univariate> function, VariableId argument,
                               Interval range, bool is_integer) {
    // Presolve finds a model infeasible if its function is defined nowhere.
    const VariableId y = add_variable("a function", range.is_empty() ? Interval{} : range);
    bound(y, box_[y]);
    model_->variables[y].is_integer = is_integer;
    model_->definitions.push_back({y, argument, 0, std::move(function)});
    return y;
}

Interval Algebra::range_of(const Expansion& expression) const {
    return intersection(expression.range, expression.polynomial.range(box_));
}

bool Algebra::is_whole(const ExactPolynomial& polynomial) const {
    const auto is_integer = [&](VariableId j) { return model_->variables[j].is_integer; };
    return std::ranges::all_of(polynomial.terms(), [&](const ExactTerm& term) {
        return term.coefficient.is_whole() && std::ranges::all_of(term.monomial, is_integer);
    });
}

bool Algebra::is_double(const ExactPolynomial& polynomial) const {
    if (polynomial.degree() == 0) return polynomial.constant().is_double();
    const std::optional<VariableId> lone = as_lone_variable(polynomial);
    return lone && index(*lone) < own_variables_;
}

Expansion Algebra::linearised(Expansion expression) {
    if (expression.polynomial.degree() <= 1) return expression;
    expression.range = range_of(expression);
    expression.polynomial = argument_for(expression);
    return expression;
}

Expansion Algebra::shared(Expansion expression, std::int64_t copies) {
    const int n = expression.polynomial.size();
    count_work(n);
    if (n <= kShortProduct || affords(static_cast<double>(copies) * n, n)) return expression;
    return as_variable(std::move(expression));
}

Expansion Algebra::as_variable(Expansion expression) {
    if (expression.polynomial.size() <= 1) return expression;
    expression.polynomial = defined_as(expression.polynomial, expression.range, "a factor");
    return expression;
}

VariableId Algebra::defined_as(const ExactPolynomial& value, Interval range,
                               std::string_view kind) {
    check_finite(value);
    count_work(value.size());
    const auto [entry, is_new] = defined_.try_emplace(value);
    if (is_new) {
        entry->second = add_variable(kind, range);
        denominators_[entry->second] = denominator_of(value, denominators_);
        model_->definitions.push_back({entry->second, value});
    }
    return entry->second;
}

VariableId Algebra::add_variable(std::string_view kind, Interval range) {
    constexpr double kWorkPerVariable = 10;
    count_work(kWorkPerVariable);
    box_.push_back(range);
    denominators_.push_back({});
    return model_->variables.push_back({.name = fmt::format("{} in {}", kind, owner_)});
}

void Algebra::bound(VariableId j, Interval range) {
    constexpr double kVast =
        1e20;  // Such a bound, as of an exponential, would only overflow later.
    if (range.is_empty()) return;
    model_->variables[j].bounds = {range.lower < -kVast ? -kInfinity : std::min(range.lower, kVast),
                                   range.upper > kVast ? kInfinity : std::max(range.upper, -kVast)};
}

void Algebra::add_row(ExactPolynomial body, Interval sides) {
    check_degree(body.degree());
    check_finite(body);
    model_->constraints.push_back({std::move(body), sides, model_->variables.items().back().name});
}

bool Algebra::affords(double cost, int given) {
    if (cost <= kShortProduct) return true;
    if (cost > budget_ || (cost > kLongProduct && cost > kModestGrowth * given)) return false;
    budget_ -= cost;
    return true;
}

bool Algebra::loses_digits(const Expansion& a, const Expansion& b) const {
    if (a.polynomial.degree() == 0 || b.polynomial.degree() == 0) return false;
    if (a.polynomial.size() > 1 && b.polynomial.size() > 1) {
        return cancelling_size(a) * cancelling_size(b) > kCancellingTerms;
    }
    const auto& [sum, single] = a.polynomial.size() > 1 ? std::tie(a, b) : std::tie(b, a);
    constexpr double kLargestFactor = 1e3;  // A wide range says little of the values that matter.
    const double size = cancelling_size(sum);
    return size * std::min(single.range.magnitude(), kLargestFactor) > kCancellingMultiples;
}

/// The size that the terms can have where the sum is far smaller, or 1. A narrow range far from 0
/// does not count, as presolve shifts it exactly, unless its powers might overflow.
double Algebra::cancelling_size(const Expansion& expression) const {
    constexpr double kFarSmaller = 0.01;
    constexpr double kFarthestShift = 1e15;
    double positive = 0;
    double negative = 0;
    double everywhere = 0;
    for (const auto& [coefficient, monomial] : expression.polynomial.terms()) {
        const Interval range = coefficient.nearest() * monomial.range(box_);
        positive += std::max(0.0, range.upper);
        negative += std::max(0.0, -range.lower);
        everywhere = std::max(everywhere, mignitude(range));
    }
    // Ranges that stand in for infinite ones say nothing either.
    const double meeting = std::min(positive, negative);
    double size = meeting > kCancellingTerms ? everywhere : meeting;
    if (size < kFarthestShift) size = std::min(size, expression.range.magnitude());
    return size > 1 && mignitude(expression.range) < kFarSmaller * size ? size : 1;
}

void Algebra::refuse(std::string_view complaint) const {
    throw UserError(UserError::Kind::kUnsupportedModel, fmt::format("{} {}", owner_, complaint));
}

void Algebra::check_degree(double degree) const {
    if (degree > limits::kDegree) {
        refuse(fmt::format("has degree {}, above the limit of {}", degree, limits::kDegree));
    }
}

void Algebra::check_finite(const ExactPolynomial& polynomial) const {
    if (!polynomial.is_finite()) refuse("has a coefficient that overflows; rescale it");
}

}  // namespace rltasl
