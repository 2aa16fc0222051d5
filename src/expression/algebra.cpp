#include "expression/algebra.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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

/// The terms made by the last multiplication in raising `terms` terms to a power.
double power_cost(int terms, int exponent) {
    double cost = terms;
    for (int k = 1; k < exponent; ++k) cost *= (terms + k - 1.0) / k;
    return cost;
}

/// The smallest q for which exponent·q is whole, up to the rounding of the exponent; or 0.
int denominator(double exponent) {
    for (int q = 1; q <= limits::kRootDegree; ++q) {
        const double p = std::round(exponent * q);
        if (std::abs(exponent - p / q) <= 4 * kEpsilon * std::abs(exponent)) return q;
    }
    return 0;
}

}  // namespace

Algebra::Algebra(ExactModel& model, std::int64_t budget)
    : model_(&model), box_(model.box()), budget_(static_cast<double>(budget)) {}

Expansion Algebra::product(Expansion a, Expansion b) {
    check_degree(a.polynomial.degree() + b.polynomial.degree());
    const int m = a.polynomial.size();
    const int n = b.polynomial.size();
    if (loses_digits(a, b) || !affords(1.0 * m * n, m + n)) {
        a = as_variable(std::move(a));
        b = as_variable(std::move(b));
    }
    const Interval range =
        a.polynomial == b.polynomial ? rltasl::power(a.range, 2) : a.range * b.range;
    return {a.polynomial * b.polynomial, range};
}

Expansion Algebra::quotient(const Expansion& dividend, const Expansion& divisor) {
    if (divisor.polynomial.size() == 0) refuse("divides by zero");
    if (divisor.polynomial.degree() == 0) {
        const Number constant = divisor.polynomial.constant();
        const Expansion scaled = shared(dividend, 1);
        std::vector<ExactTerm> terms = scaled.polynomial.terms();
        for (ExactTerm& term : terms) term.coefficient = term.coefficient / constant;
        const Number inverse = 1 / constant;
        return {ExactPolynomial(std::move(terms)),
                inverse.is_finite() ? inverse.enclosure() * scaled.range : Interval{}};
    }
    const Interval range = intersection(divisor.range, divisor.polynomial.range(box_));
    if (range.contains(0)) {
        refuse("divides by an expression that can be zero; bound its variables so that it cannot");
    }
    const VariableId t =
        implicit_variable("a quotient", dividend.range * outward(1 / range.upper, 1 / range.lower));
    add_equation(ExactPolynomial(t) * divisor.polynomial - dividend.polynomial);
    return {t, box_[t]};
}

Expansion Algebra::power(Expansion base, double exponent) {
    if (exponent == 0) return {Number(1), {1, 1}};
    if (exponent < 0) return quotient({Number(1), {1, 1}}, power(std::move(base), -exponent));
    const int q = denominator(exponent);
    if (q == 0) {
        refuse(fmt::format("has the exponent {}, which is no fraction with a denominator up to {}",
                           exponent, limits::kRootDegree));
    }
    return whole_power(q == 1 ? std::move(base) : root(base, q), std::round(exponent * q));
}

Expansion Algebra::whole_power(Expansion base, double exponent) {
    check_degree(base.polynomial.degree() * exponent);
    const int k = static_cast<int>(exponent);
    if (k == 1) return base;
    const int n = base.polynomial.size();
    if (n > 1 &&
        (std::pow(cancelling_size(base), k) > kCancellingTerms || !affords(power_cost(n, k), n))) {
        base = as_variable(std::move(base));
    }
    return {rltasl::power(base.polynomial, k), rltasl::power(base.range, k)};
}

Expansion Algebra::root(const Expansion& radicand, int degree) {
    constexpr double kRounding = 1e-12;  // Outward rounding takes 1 − x² on [−1, 1] below zero.
    const Interval range = intersection(radicand.range, radicand.polynomial.range(box_));
    if (range.lower < -kRounding) {
        refuse(
            "takes a root of an expression that can be negative; bound its variables so that it "
            "cannot");
    }
    const auto [entry, is_new] = roots_[degree].try_emplace(radicand.polynomial);
    if (is_new) {
        entry->second = implicit_variable("a root", rltasl::root(range, degree, {0, kInfinity}));
        add_equation(rltasl::power(ExactPolynomial(entry->second), degree) - radicand.polynomial);
    }
    return {entry->second, box_[entry->second]};
}

Expansion Algebra::shared(Expansion expression, std::int64_t copies) {
    const int n = expression.polynomial.size();
    if (n <= kShortProduct || affords(static_cast<double>(copies) * n, n)) return expression;
    return as_variable(std::move(expression));
}

Expansion Algebra::as_variable(Expansion expression) {
    if (expression.polynomial.size() <= 1) return expression;
    check_finite(expression.polynomial);
    const auto [entry, is_new] = defined_.try_emplace(expression.polynomial);
    if (is_new) {
        entry->second =
            model_->variables.push_back({.name = fmt::format("a factor in {}", owner_)});
        box_.push_back(expression.range);
        model_->definitions.push_back({entry->second, std::move(expression.polynomial)});
    }
    return {entry->second, expression.range};
}

VariableId Algebra::implicit_variable(std::string_view kind, Interval bounds) {
    ++implicit_variables_;
    box_.push_back(bounds);
    return model_->variables.push_back(
        {.bounds = bounds, .name = fmt::format("{} in {}", kind, owner_)});
}

void Algebra::add_equation(ExactPolynomial zero) {
    check_degree(zero.degree());
    check_finite(zero);
    model_->constraints.push_back({std::move(zero), {0, 0}, model_->variables.items().back().name});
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
    for (const ExactTerm& term : polynomial.terms()) {
        if (!term.coefficient.is_finite()) refuse("has a coefficient that overflows; rescale it");
    }
}

}  // namespace rltasl
