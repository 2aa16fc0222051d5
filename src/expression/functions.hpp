#pragma once

#include <map>
#include <span>

#include "expression/piecewise.hpp"

namespace rltasl {

/// Applies quotients, powers and the elementary functions. In a branch that is not taken, a
/// function gets a harmless argument, so that its domain restricts nothing.
class Functions {
  public:
    /// All three must outlive this.
    Functions(Algebra& algebra, Results& results, Piecewise& piecewise)
        : algebra_(algebra), results_(results), piecewise_(piecewise) {}

    /// Nothing if the operator is of another kind. Not all operands are constant.
    [[nodiscard]] std::optional<Expansion> apply(int opcode, std::span<const Expansion> operands);

    /// Lets each x·log x in the branches of an if be one function, though its logarithm has a
    /// harmless argument.
    void join_entropies(std::span<Expansion> branches);

    /// A norm is convex, though a root is not. This states the cones of the norms since the last
    /// call, as rows that cut off no point.
    void add_cones();

    void set_in_objective(bool is_in_objective) { is_in_objective_ = is_in_objective; }

    /// How often a function has got a harmless argument.
    [[nodiscard]] int guarded_count() const { return guarded_count_; }

    /// The number of variables that stand for quotients.
    [[nodiscard]] int quotient_count() const { return quotient_count_; }

  private:
    [[nodiscard]] Expansion result_of(FunctionKind kind, const Expansion& argument);
    [[nodiscard]] Expansion result_of(Elementary function, const Expansion& argument) {
        return result_of(FunctionKind::of(function), argument);
    }

    [[nodiscard]] Expansion quotient(const Expansion& dividend, const Expansion& divisor);
    [[nodiscard]] Expansion power(const Expansion& base, double exponent);
    [[nodiscard]] Expansion square_root(const Expansion& operand);
    [[nodiscard]] Expansion variable_power(const Expansion& base, const Expansion& exponent);
    [[nodiscard]] Expansion tangent(const Expansion& angle);

    Algebra& algebra_;
    Results& results_;
    Piecewise& piecewise_;
    std::map<VariableId, ExactPolynomial> cones_;          ///< Of each norm, its square.
    std::map<VariableId, VariableId> guarded_logarithms_;  ///< And the x of each, for x·log x.
    bool is_in_objective_ = false;
    int quotient_count_ = 0;
    int guarded_count_ = 0;
};

}  // namespace rltasl
