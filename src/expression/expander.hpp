#pragma once

#include <span>
#include <vector>

#include "expression/functions.hpp"
#include "expression/guards.hpp"
#include "expression/problem.hpp"

namespace rltasl {

/// Turns the functions of a .nl file into polynomials, in time near linear in their size.
class Expander {
  public:
    /// `model` must start with the problem's variables, and gains those that Algebra adds. Only the
    /// rows and `objective` may be expanded. All three arguments must outlive this.
    Expander(const nl::Problem& problem, const nl::Function& objective, ExactModel& model,
             bool keeps_squares, const Deadline& deadline);

    /// Throws UserError, naming `owner` and the operator, if that is not supported.
    [[nodiscard]] Expansion expand(const nl::Function& function, std::string_view owner);

    /// The number of variables that stand for quotients and for the results of functions.
    [[nodiscard]] int result_count() const {
        return results_.count() + functions_.quotient_count();
    }

  private:
    /// Terms in any order, with a pending sign, so that sums and differences cost no more than
    /// their shorter operand however they are nested.
    struct Sum {
        std::vector<ExactTerm> terms;
        Interval range;
        bool negated = false;
        bool is_partial = false;
        bool is_truth = false;
        int factors = 0;
        int conditions = 0;

        [[nodiscard]] static Sum of(const Expansion& expansion);
        [[nodiscard]] Expansion collected() &&;
        void negate();
        void add(Sum other);
    };

    void expand_definitions_in(const nl::Function& function);
    [[nodiscard]] Sum evaluate(const nl::Function& function);
    void enter(nl::Guard guard, const std::vector<Sum>& stack);
    [[nodiscard]] Sum variable(int index) const;
    [[nodiscard]] Sum apply(int opcode, std::span<Sum> operands);
    [[nodiscard]] Sum multiply(Sum a, Sum b);
    [[nodiscard]] Expansion apply_nonlinear(int opcode, std::span<Expansion> operands);

    const nl::Problem* problem_;
    const nl::Function* objective_;
    std::vector<std::int64_t> uses_;  ///< How often each defined variable occurs.
    std::vector<int> rank_;           ///< Each one's place in the order of definition.
    std::vector<std::optional<Expansion>> defined_;
    Algebra algebra_;
    Results results_{algebra_};
    Piecewise piecewise_{algebra_, results_};
    Functions functions_{algebra_, results_, piecewise_};
};

}  // namespace rltasl
