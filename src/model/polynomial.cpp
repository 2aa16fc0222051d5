#include "model/polynomial.hpp"

#include <algorithm>
#include <utility>

namespace rltasl {

Polynomial::Polynomial(double constant) {
    if (constant != 0) terms_.push_back({constant, {}});
}

Polynomial::Polynomial(VariableId variable) : terms_{{1, {variable}}} {}

Polynomial::Polynomial(std::vector<Term> terms) : terms_(std::move(terms)) {
    const auto by_monomial = [](const Term& a, const Term& b) { return a.monomial < b.monomial; };
    if (!std::is_sorted(terms_.begin(), terms_.end(), by_monomial)) {
        std::stable_sort(terms_.begin(), terms_.end(), by_monomial);
    }
    int kept = 0;
    for (int first = 0, last = 0; first < size(); first = last) {
        long double sum = 0;
        while (last < size() && terms_[last].monomial == terms_[first].monomial) {
            sum += terms_[last++].coefficient;
        }
        if (sum == 0) continue;
        if (kept != first) terms_[kept] = std::move(terms_[first]);
        terms_[kept++].coefficient = static_cast<double>(sum);
    }
    terms_.resize(kept);
}

Polynomial::Polynomial(std::vector<Term> terms, Inexactness inexactness)
    : Polynomial(std::move(terms)) {
    inexactness_ = inexactness;
}

double Polynomial::coefficient(const Monomial& monomial) const {
    const auto found = std::partition_point(
        terms_.begin(), terms_.end(), [&](const Term& term) { return term.monomial < monomial; });
    return found != terms_.end() && found->monomial == monomial ? found->coefficient : 0;
}

std::vector<VariableId> Polynomial::variables() const {
    std::vector<VariableId> variables;
    for (const Term& term : terms_) {
        variables.insert(variables.end(), term.monomial.begin(), term.monomial.end());
    }
    std::sort(variables.begin(), variables.end());
    variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
    return variables;
}

double Polynomial::value(const Point& point) const {
    long double sum = 0;
    for (const Term& term : terms_) {
        long double product = term.coefficient;
        for (const VariableId variable : term.monomial) product *= point[variable];
        sum += product;
    }
    return static_cast<double>(sum);
}

Interval Polynomial::range(const Box& box) const {
    Interval sum{-inexactness_.absolute, inexactness_.absolute};
    for (const Term& term : terms_) {
        sum = sum + blurred(term.coefficient * term.monomial.range(box), inexactness_.relative);
    }
    return sum;
}

Polynomial operator+(const Polynomial& a, const Polynomial& b) {
    std::vector<Term> terms(a.terms().size() + b.terms().size());
    std::merge(a.terms().begin(), a.terms().end(), b.terms().begin(), b.terms().end(),
               terms.begin(), [](const Term& s, const Term& t) { return s.monomial < t.monomial; });
    return Polynomial(std::move(terms));
}

Polynomial operator-(const Polynomial& a) { return -1.0 * a; }

Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a + -b; }

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
    std::vector<Term> terms;
    terms.reserve(a.terms().size() * b.terms().size());
    for (const Term& s : a.terms()) {
        for (const Term& t : b.terms()) {
            terms.push_back({s.coefficient * t.coefficient, s.monomial * t.monomial});
        }
    }
    return Polynomial(std::move(terms));
}

Polynomial power(const Polynomial& base, int exponent) {
    Polynomial product = 1.0;
    for (int i = 0; i < exponent; ++i) product = product * base;
    return product;
}

}  // namespace rltasl
