#pragma once

#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "cuts/rounding/lp_variables.hpp"
#include "exact/ball.hpp"

namespace rltasl {

/// The split behind a cut: Σ weight·(variable − end) is whole, so it is at most `right`, or at
/// least 1 more. For each case there is a sum of rows that then gives the cut.
struct MirSplit {
    struct Entry {
        int variable;
        double weight;
        double end;
    };

    std::vector<Entry> whole{};
    double right = 0;
    double fraction = 0;
    std::array<lp::RowWeights, 2> rows{};
};

/// Σ coefficient·column ≤ upper.
struct LinearCut {
    std::vector<std::pair<int, double>> entries;
    double upper = 0;
    double depth = 0;  ///< The distance of the LP's point from it.
    MirSplit split{};  ///< Only if it was asked for.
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

    /// Of the cut that was derived last, from the same ends.
    [[nodiscard]] MirSplit split(const std::vector<char>& is_from_upper) const;

  private:
    void add_row(SparseSum<Ball>& sum, int i, double weight) const;
    [[nodiscard]] std::optional<LinearCut> in_doubles(Ball upper) const;

    const LpVariables& variables_;
    SparseSum<Ball> sum_;
    SparseSum<Ball> cut_;
    double right_ = 0;
    double fraction_ = 0;
};

}  // namespace rltasl
