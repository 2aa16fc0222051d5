#include "exact/exact_polynomial.hpp"

#include <algorithm>
#include <utility>

namespace rltasl {
namespace {

bool precedes(const ExactTerm& a, const ExactTerm& b) { return a.monomial < b.monomial; }

}  // namespace

ExactPolynomial::ExactPolynomial(Number constant) {
    if (!constant.is_zero()) terms_.push_back({std::move(constant), {}});
}

ExactPolynomial::ExactPolynomial(VariableId variable) : terms_{{1, {variable}}} {}

ExactPolynomial::ExactPolynomial(std::vector<ExactTerm> terms) : terms_(std::move(terms)) {
    if (!std::ranges::is_sorted(terms_, precedes)) std::ranges::stable_sort(terms_, precedes);
    int kept = 0;
    for (int first = 0, last = 1; first < size(); first = last++) {
        Number& sum = terms_[first].coefficient;
        while (last < size() && terms_[last].monomial == terms_[first].monomial) {
            sum = sum + terms_[last++].coefficient;
        }
        if (sum.is_zero()) continue;
        if (kept != first) terms_[kept] = std::move(terms_[first]);
        ++kept;
    }
    terms_.resize(kept);
}

ExactPolynomial::ExactPolynomial(const Polynomial& polynomial) {
    terms_.reserve(polynomial.size());
    for (const auto& [coefficient, monomial] : polynomial.terms()) {
        terms_.push_back({Number::datum(coefficient), monomial});
    }
}

Number ExactPolynomial::coefficient(const Monomial& monomial) const {
    const auto found = std::ranges::partition_point(
        terms_, [&](const ExactTerm& term) { return term.monomial < monomial; });
    return found != terms_.end() && found->monomial == monomial ? found->coefficient : Number();
}

bool ExactPolynomial::is_finite() const {
    return std::ranges::all_of(terms_, &Number::is_finite, &ExactTerm::coefficient);
}

std::span<const ExactTerm> ExactPolynomial::variable_terms() const {
    return std::span(terms_).subspan(!terms_.empty() && terms_[0].monomial.degree() == 0 ? 1 : 0);
}

std::vector<VariableId> ExactPolynomial::variables() const {
    std::vector<VariableId> variables;
    for (const ExactTerm& term : terms_) {
        variables.insert(variables.end(), term.monomial.begin(), term.monomial.end());
    }
    std::ranges::sort(variables);
    variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
    return variables;
}

Estimate ExactPolynomial::estimate(const Point& point) const {
    long double sum = 0;
    long double mass = 0;
    for (const auto& [coefficient, monomial] : terms_) {
        long double product = coefficient.ball().centre;
        for (const VariableId j : monomial) product *= point[j];
        sum += product;
        mass += std::abs(product);
    }
    return {{sum, (size() + degree() + 4) * kLongEpsilon * mass}, static_cast<double>(mass)};
}

Number ExactPolynomial::value(const Point& point) const {
    Number sum;
    for (const auto& [coefficient, monomial] : terms_) {
        Number product = coefficient;
        for (const VariableId j : monomial) product = product * point[j];
        sum = sum + product;
    }
    return sum;
}

bool ExactPolynomial::operator<(const ExactPolynomial& other) const {
    return std::ranges::lexicographical_compare(
        terms_, other.terms_, [](const ExactTerm& a, const ExactTerm& b) {
            return a.monomial == b.monomial ? a.coefficient < b.coefficient : precedes(a, b);
        });
}

Interval ExactPolynomial::range(const Box& box) const {
    Interval sum{0, 0};
    for (const auto& [coefficient, monomial] : terms_) {
        sum = sum + coefficient.enclosure() * monomial.range(box);
    }
    return sum;
}

ExactPolynomial operator+(const ExactPolynomial& a, const ExactPolynomial& b) {
    std::vector<ExactTerm> terms;
    terms.reserve(a.size() + b.size());
    std::ranges::merge(a.terms(), b.terms(), std::back_inserter(terms), precedes);
    return ExactPolynomial(std::move(terms));
}

ExactPolynomial operator-(const ExactPolynomial& a) {
    std::vector<ExactTerm> terms = a.terms();
    for (ExactTerm& term : terms) term.coefficient = -term.coefficient;
    return ExactPolynomial(std::move(terms));
}

ExactPolynomial operator-(const ExactPolynomial& a, const ExactPolynomial& b) { return a + -b; }

ExactPolynomial operator*(const ExactPolynomial& a, const ExactPolynomial& b) {
    std::vector<ExactTerm> terms;
    terms.reserve(a.terms().size() * b.terms().size());
    for (const ExactTerm& s : a.terms()) {
        for (const ExactTerm& t : b.terms()) {
            terms.push_back({s.coefficient * t.coefficient, s.monomial * t.monomial});
        }
    }
    return ExactPolynomial(std::move(terms));
}

ExactPolynomial exact_power(const ExactPolynomial& base, int exponent) {
    ExactPolynomial product = exponent == 0 ? Number(1) : base;
    for (int i = 1; i < exponent; ++i) product = product * base;
    return product;
}

bool is_affected(const ExactPolynomial& polynomial, const Substitution& values) {
    return std::ranges::any_of(polynomial.terms(), [&](const ExactTerm& term) {
        return std::ranges::any_of(term.monomial,
                                   [&](VariableId j) { return values[j] != nullptr; });
    });
}

ExactPolynomial substituted(const ExactPolynomial& polynomial, const Substitution& values) {
    std::vector<ExactTerm> terms;
    terms.reserve(polynomial.size());
    for (const ExactTerm& term : polynomial.terms()) {
        Monomial rest;
        std::optional<ExactPolynomial> expansion;
        for (const VariableId j : term.monomial) {
            if (values[j] == nullptr) {
                rest *= j;
            } else {
                expansion = expansion ? *expansion * *values[j] : *values[j];
            }
        }
        if (!expansion) {
            terms.push_back(term);
            continue;
        }
        for (const ExactTerm& part : expansion->terms()) {
            terms.push_back({term.coefficient * part.coefficient, part.monomial * rest});
        }
    }
    return ExactPolynomial(std::move(terms));
}

ExactPolynomial renumbered(const ExactPolynomial& polynomial,
                           const IndexedVector<VariableId, VariableId>& numbers) {
    std::vector<ExactTerm> terms;
    terms.reserve(polynomial.size());
    for (const ExactTerm& term : polynomial.terms()) {
        ExactTerm& copy = terms.emplace_back(ExactTerm{term.coefficient, {}});
        for (const VariableId j : term.monomial) copy.monomial *= numbers[j];
    }
    return ExactPolynomial(std::move(terms));
}

std::optional<Number> ratio_of(const ExactPolynomial& a, const ExactPolynomial& b) {
    const std::span<const ExactTerm> own = a.variable_terms();
    const std::span<const ExactTerm> other = b.variable_terms();
    if (own.empty() ||
        !std::ranges::equal(own, other, {}, &ExactTerm::monomial, &ExactTerm::monomial)) {
        return std::nullopt;
    }
    const Number ratio = own[0].coefficient / other[0].coefficient;
    const auto is_in_ratio = [&](const ExactTerm& s, const ExactTerm& t) {
        return s.coefficient == ratio * t.coefficient;
    };
    return std::ranges::equal(own, other, is_in_ratio) ? std::optional(ratio) : std::nullopt;
}

}  // namespace rltasl
