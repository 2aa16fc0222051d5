#pragma once

#include <span>
#include <vector>

#include "expression/jumps.hpp"

namespace rltasl {

/// Applies the logical operators, and those that choose between pieces, in terms of jumps and
/// absolute values. A chain of them gives a model whose size is linear in its length.
class Piecewise {
  public:
    /// Both must outlive this.
    Piecewise(Algebra& algebra, Results& results)
        : algebra_(algebra), results_(results), jumps_(algebra, results) {}

    /// Nothing if the operator is of another kind.
    [[nodiscard]] std::optional<Expansion> apply(int opcode, std::span<const Expansion> operands);

    /// Until the matching `leave_branch`, what is applied counts only where `condition` has that
    /// truth.
    void enter_branch(Expansion condition, bool truth) {
        branches_.push_back({std::move(condition), truth});
    }
    void leave_branch() { branches_.pop_back(); }
    [[nodiscard]] bool is_in_branch() const { return !branches_.empty(); }

    /// 1 where the present branch and all around it are taken, and otherwise 0.
    [[nodiscard]] Expansion is_branch_taken();

  private:
    struct Branch {
        Expansion condition;
        bool truth;
        std::optional<Expansion> is_taken{};  ///< With all the branches around it, once needed.
    };

    [[nodiscard]] std::optional<Expansion> logical(int opcode, std::span<const Expansion> operands);
    [[nodiscard]] Expansion absolute(const Expansion& operand);
    [[nodiscard]] Expansion maximum(std::span<const Expansion> operands, double sign);
    [[nodiscard]] Expansion choice(const Expansion& condition, const Expansion& then,
                                   const Expansion& otherwise);
    [[nodiscard]] Expansion differ(const Expansion& a, const Expansion& b);
    [[nodiscard]] Expansion is_true(const Expansion& operand);
    [[nodiscard]] Expansion both(Expansion a, Expansion b);
    [[nodiscard]] Expansion link(Expansion operand);

    Algebra& algebra_;
    Results& results_;
    Jumps jumps_;
    std::vector<Branch> branches_;
};

}  // namespace rltasl
