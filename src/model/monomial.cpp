#include "model/monomial.hpp"

#include <algorithm>

namespace rltasl {

Monomial::Monomial(std::initializer_list<VariableId> variables) {
    for (const VariableId variable : variables) *this *= variable;
}

int Monomial::exponent(VariableId variable) const {
    return static_cast<int>(std::count(begin(), end(), variable));
}

double Monomial::divisor_count() const {
    double count = 1;
    for_each_power([&](VariableId, int exponent) { count *= exponent + 1; });
    return count;
}

Monomial Monomial::without(VariableId variable) const {
    Monomial rest = *this;
    rest.variables_.erase(std::find(rest.variables_.begin(), rest.variables_.end(), variable));
    return rest;
}

double Monomial::value(const Point& point) const {
    double product = 1;
    for (const VariableId variable : variables_) product *= point[variable];
    return product;
}

Interval Monomial::range(const Box& box) const {
    Interval product{1, 1};
    for_each_power([&](VariableId variable, int exponent) {
        const Interval factor = power(box[variable], exponent);
        product = variable == variables_.front() ? factor : product * factor;
    });
    return product;
}

Monomial& Monomial::operator*=(VariableId variable) {
    variables_.push_back(variable);
    for (int slot = degree() - 1; slot > 0 && variables_[slot - 1] > variable; --slot) {
        std::swap(variables_[slot - 1], variables_[slot]);
    }
    return *this;
}

Monomial operator*(const Monomial& a, const Monomial& b) {
    Monomial product = a;
    for (const VariableId variable : b) product *= variable;
    return product;
}

bool Monomial::operator<(const Monomial& other) const {
    if (degree() != other.degree()) return degree() < other.degree();
    return std::lexicographical_compare(begin(), end(), other.begin(), other.end());
}

std::size_t MonomialHash::operator()(const Monomial& monomial) const {
    constexpr std::size_t kGoldenRatio = 0x9E3779B97F4A7C15;
    std::size_t hash = 0;
    for (const VariableId variable : monomial) {
        hash = (hash + static_cast<std::size_t>(variable) + 1) * kGoldenRatio;
        hash ^= hash >> 32U;
    }
    return hash;
}

}  // namespace rltasl
