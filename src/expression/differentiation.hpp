#pragma once

#include <vector>

#include "exact/judge.hpp"
#include "expression/problem.hpp"

namespace rltasl::nl {

/// Differentiates a problem as it is written, at one point, in reverse mode. At a kink or a jump it
/// follows the branch that the point takes.
class Differentiation {
  public:
    /// `problem` must outlive this. Values past the problem's variables are ignored.
    Differentiation(const Problem& problem, const Point& point);

    [[nodiscard]] Linearisation of(const Function& function);

  private:
    /// One node of an expression.
    struct Step {
        long double slope = 0;  ///< Of its parent by it, and then of the whole by it.
        std::size_t parent = 0;
    };

    /// Returns the value, and leaves the steps in `tape_`.
    long double record(const Function& function);

    /// Takes the defined variables for variables. It needs the function's tape.
    [[nodiscard]] Linearisation sweep(const Function& function);

    const Problem* problem_;
    std::vector<long double> values_;     ///< Of the variables, then of the defined variables.
    std::vector<Linearisation> defined_;  ///< Each in the variables that it names.
    std::vector<int> ranks_;              ///< Of each defined variable in the order of definition.
    std::vector<Step> tape_;
    SlopeSum slopes_;
};

}  // namespace rltasl::nl
