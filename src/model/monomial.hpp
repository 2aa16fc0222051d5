#pragma once

#include <boost/container/small_vector.hpp>
#include <cstddef>
#include <initializer_list>

#include "model/box.hpp"

namespace rltasl {

/// A product of variables: a sorted multiset, in which x²y is {x, x, y} and 1 is {}.
class Monomial {
  public:
    Monomial() = default;
    Monomial(std::initializer_list<VariableId> variables);

    [[nodiscard]] int degree() const { return static_cast<int>(variables_.size()); }
    [[nodiscard]] auto begin() const { return variables_.begin(); }
    [[nodiscard]] auto end() const { return variables_.end(); }
    [[nodiscard]] VariableId operator[](int slot) const { return variables_[slot]; }

    /// Calls `visit(variable, exponent)` for each distinct variable, in order.
    template <typename Visitor>
    void for_each_power(Visitor visit) const {
        for (int first = 0, last = 0; first < degree(); first = last) {
            while (last < degree() && variables_[last] == variables_[first]) ++last;
            visit(variables_[first], last - first);
        }
    }

    [[nodiscard]] int exponent(VariableId variable) const;

    /// How many monomials divide it, with 1 and itself.
    [[nodiscard]] double divisor_count() const;

    /// The monomial with one factor `variable` less. The variable must occur.
    [[nodiscard]] Monomial without(VariableId variable) const;

    [[nodiscard]] double value(const Point& point) const;
    [[nodiscard]] Interval range(const Box& box) const;

    Monomial& operator*=(VariableId variable);
    friend Monomial operator*(const Monomial& a, const Monomial& b);
    bool operator==(const Monomial& other) const { return variables_ == other.variables_; }

    /// Orders by degree, then lexicographically, so that a divisor precedes its multiples.
    bool operator<(const Monomial& other) const;

  private:
    boost::container::small_vector<VariableId, 4> variables_;
};

struct MonomialHash {
    std::size_t operator()(const Monomial& monomial) const;
};

}  // namespace rltasl
