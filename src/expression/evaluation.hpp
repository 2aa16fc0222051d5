#pragma once

#include <vector>

#include "exact/judge.hpp"
#include "expression/problem.hpp"

namespace rltasl::nl {

/// Evaluates a problem as it is written, at one point: in extended precision with a bound on the
/// error, and again with fractions where that leaves the answer open.
class Evaluation {
  public:
    /// `problem` must outlive this. Values past the problem's variables are ignored.
    Evaluation(const Problem& problem, const Point& point);

    /// NaN or infinite where the function is not defined.
    [[nodiscard]] double value(const Function& function) const;

    /// How far the point is from satisfying the row, over max(1, |side|). It is accurate enough to
    /// be compared with `tolerance`.
    [[nodiscard]] double violation(const Row& row, double tolerance = 0) const;

  private:
    [[nodiscard]] double exact_value(const Function& function) const;

    const Problem* problem_;
    std::vector<Ball> values_;  ///< Of the variables, then of the defined variables.
    mutable std::vector<Number> exact_values_;  ///< The same, once they are needed.
};

/// The judge of the problem's rows and of `objective`, which must both outlive it.
[[nodiscard]] Judge judge_as_written(const Problem& problem, const Objective& objective);

}  // namespace rltasl::nl
