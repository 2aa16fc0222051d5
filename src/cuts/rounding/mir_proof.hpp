#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "cuts/rounding/lp_variables.hpp"
#include "exact/ball.hpp"

namespace rltasl {

/// Σ coefficient·column ≤ upper.
struct LinearCut {
    std::vector<std::pair<int, double>> entries;
    double upper = 0;
    double depth = 0;  ///< The distance of the LP's point from it.
};

/// Derives mixed-integer rounding inequalities with every rounding error accounted for. It trusts
/// nothing of the search that proposes them: any weights and any ends give a valid cut.
class MirProof {
  public:
    explicit MirProof(const LpVariables& variables)
        : variables_(variables), sum_(variables.size()), cut_(variables.size()) {}

    /// Rounds `factor` times the sum of rows. Each variable is measured from the lower end of its
    /// range, or from the upper where `is_from_upper` says so.
    [[nodiscard]] std::optional<LinearCut> derive(const RowSum& proposal, double factor,
                                                  const std::vector<char>& is_from_upper);

  private:
    void add_row(SparseSum<Ball>& sum, int i, double weight) const;
    [[nodiscard]] std::optional<LinearCut> in_doubles(Ball upper) const;

    const LpVariables& variables_;
    SparseSum<Ball> sum_;
    SparseSum<Ball> cut_;
};

}  // namespace rltasl
