#pragma once

#include <array>
#include <utility>
#include <vector>

#include "domain/propagation.hpp"

namespace rltasl {

/// A row with more products is slow to propagate, and says little in a probe.
constexpr int kMostProbedProducts = 50;

/// What one use of probing may spend: a tenth of a second.
constexpr Work kProbingBudget = 1e5;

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

/// What propagation makes of the values of a model's binaries, on its whole box. Nothing is known
/// of a literal until it has been probed.
class Implications {
  public:
    /// The model must outlive this. `longest` is as for DomainRows.
    explicit Implications(const Model& model, int longest = kMostProbedProducts)
        : model_(model), longest_(longest) {}

    /// Probes a literal, unless that has been done. The ranges are those of the other variables.
    const Probe& probe(Literal literal);

    /// The same while the budget lasts.
    const Probe& probe_if_affordable(Literal literal) {
        return work() < kProbingBudget ? probe(literal) : known_of(literal);
    }

    /// The known lower bounds on sign·x that literals of other variables imply.
    [[nodiscard]] std::span<const ImpliedBound> bounds_on(VariableId x, double sign) const;

    /// Whether it is known that no feasible point has both, which must be of different binaries.
    [[nodiscard]] bool are_exclusive(Literal a, Literal b) const {
        return rules_out(a, b) || rules_out(b, a);
    }

    [[nodiscard]] const Model& model() const { return model_; }
    [[nodiscard]] Work work() const { return propagation_ ? propagation_->work() : 0; }

  private:
    [[nodiscard]] const Probe& known_of(Literal literal) const;
    [[nodiscard]] bool rules_out(Literal a, Literal b) const;

    const Model& model_;
    int longest_;

    // Many searches end before they need these.
    std::optional<Propagation> propagation_;
    IndexedVector<VariableId, std::array<std::optional<Probe>, 2>> probes_;
    IndexedVector<VariableId, std::array<std::vector<ImpliedBound>, 2>> bounds_;
};

}  // namespace rltasl
