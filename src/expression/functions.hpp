#pragma once

#include <map>
#include <span>
#include <tuple>

#include "expression/algebra.hpp"
#include "relations/shapes.hpp"

namespace rltasl {

/// Applies the operators that are no polynomials. Each function of one argument gets a variable for
/// its result, which all its uses share. The others are written in terms of those.
class Functions {
  public:
    /// `algebra` must outlive this.
    explicit Functions(Algebra& algebra) : algebra_(algebra) {}

    /// Not all operands are constant. Throws UserError for an operator that is not supported.
    [[nodiscard]] Expansion apply(int opcode, std::span<const Expansion> operands);

    /// Makes one function of each x·log x and x·|x|^p, which is far tighter than their product.
    [[nodiscard]] ExactPolynomial with_products_joined(const ExactPolynomial& polynomial);

    /// A norm is convex, though a root is not. This states the cones of the norms since the last
    /// call, as rows that cut off no point.
    void add_cones();

    /// Until the matching `leave_branch`, what is applied counts only where `condition` has that
    /// truth. Elsewhere a function gets a harmless argument, so that its domain restricts nothing.
    void enter_branch(Expansion condition, bool truth) {
        branches_.push_back({std::move(condition), truth});
    }
    void leave_branch() { branches_.pop_back(); }

    /// How often that has happened.
    [[nodiscard]] int guarded_count() const { return guarded_count_; }

    /// The number of variables that stand for quotients and for the results of functions.
    [[nodiscard]] int result_count() const { return result_count_; }

  private:
    enum class Family { kElementary, kPower, kSignedPower, kPositiveTest, kFloor };

    /// Names a function: `parameter` is the exponent, or the number of an Elementary.
    struct Kind {
        Family family;
        double parameter = 0;

        bool operator==(const Kind&) const = default;
    };

    struct Application {
        Kind kind;
        VariableId argument;

        bool operator<(const Application& other) const {
            return std::tie(kind.family, kind.parameter, argument) <
                   std::tie(other.kind.family, other.kind.parameter, other.argument);
        }
    };

    struct Branch {
        Expansion condition;
        bool truth;
        std::optional<Expansion> is_taken{};  ///< With all the branches around it, once needed.
    };

    [[nodiscard]] static Kind kind_of(Elementary function);
    [[nodiscard]] std::shared_ptr<const Univariate> handler_of(
        const Application& application) const;

    [[nodiscard]] Expansion result_of(Kind kind, const Expansion& argument);
    [[nodiscard]] Expansion plain_result_of(Kind kind, const Expansion& argument);
    [[nodiscard]] const Expansion& is_branch_taken();
    [[nodiscard]] ExactPolynomial with_entropies_joined(const ExactPolynomial& branch);
    [[nodiscard]] std::optional<Application> application_in(const Expansion& expression) const;
    [[nodiscard]] std::optional<Application> joined_with_its_argument(VariableId result) const;

    [[nodiscard]] Expansion quotient(const Expansion& dividend, const Expansion& divisor);
    [[nodiscard]] Expansion power(const Expansion& base, double exponent);
    [[nodiscard]] Expansion square_root(const Expansion& operand);
    [[nodiscard]] Expansion variable_power(const Expansion& base, const Expansion& exponent);
    [[nodiscard]] Expansion tangent(const Expansion& angle);
    [[nodiscard]] Expansion absolute(const Expansion& operand);
    [[nodiscard]] Expansion maximum(std::span<const Expansion> operands, double sign);
    [[nodiscard]] Expansion choice(const Expansion& condition, const Expansion& then,
                                   const Expansion& otherwise);
    [[nodiscard]] Expansion is_positive(const Expansion& operand);
    [[nodiscard]] Expansion is_true(const Expansion& operand);
    [[nodiscard]] std::optional<Expansion> logical(int opcode, std::span<const Expansion> operands);
    [[nodiscard]] std::optional<Expansion> numerical(int opcode,
                                                     std::span<const Expansion> operands);

    Algebra& algebra_;
    std::map<Application, VariableId> results_;
    std::map<VariableId, Application> applications_;
    std::map<VariableId, ExactPolynomial> cones_;  ///< Of each norm, its square.
    std::vector<Branch> branches_;
    std::map<VariableId, VariableId> guarded_logarithms_;  ///< And the x of each, for x·log x.
    int result_count_ = 0;
    int guarded_count_ = 0;
};

}  // namespace rltasl
