#pragma once

#include <array>
#include <utility>
#include <vector>

#include "propagation/fbbt.hpp"

namespace rltasl {

/// A binary at one of its values.
struct Literal {
    VariableId binary;
    int value;

    bool operator<(const Literal& other) const {
        return std::pair(binary, value) < std::pair(other.binary, other.value);
    }
};

/// In the case of a literal, some quantity is at least `least`.
struct ImpliedBound {
    Literal literal;
    double least;
};

/// What FBBT makes of the values of a model's binaries, on its whole box.
class ProbedCases {
  public:
    /// The model must outlive this.
    explicit ProbedCases(const Model& model);

    /// Probes both values of a binary, unless that has been done or the budget is spent.
    void probe(VariableId binary);

    /// The ranges that a literal narrows, in the order of their variables.
    [[nodiscard]] const std::vector<Deduction>& deductions(Literal literal) const {
        return deductions_[literal.binary][literal.value];
    }

    /// The lower bounds on sign·x that literals of other variables imply.
    [[nodiscard]] const std::vector<ImpliedBound>& bounds_on(VariableId x, double sign) const {
        return bounds_[x][sign > 0 ? 0 : 1];
    }

    /// Whether no feasible point has both, which must be of different binaries.
    [[nodiscard]] bool are_exclusive(Literal a, Literal b) const {
        return rules_out(a, b) || rules_out(b, a);
    }

    [[nodiscard]] Work work() const { return fbbt_.work(); }

  private:
    [[nodiscard]] bool rules_out(Literal a, Literal b) const;

    Fbbt fbbt_;
    Box box_;
    IndexedVector<VariableId, bool> is_probed_;
    IndexedVector<VariableId, std::array<std::vector<Deduction>, 2>> deductions_;
    IndexedVector<VariableId, std::array<std::vector<ImpliedBound>, 2>> bounds_;
};

}  // namespace rltasl
