#pragma once

#include <Eigen/SparseCore>
#include <limits>
#include <vector>

#include "support/deadline.hpp"
#include "support/work.hpp"

namespace rltasl {

/// Factorises symmetric matrices of one pattern as L·D·Lᵀ, in their own order and without pivoting.
/// The head of L is sparse, and made row by row (Davis, 2005). Its last columns, which fill in and
/// often hold most of the work, are a dense matrix.
class SparseLdl {
  public:
    using Matrix = Eigen::SparseMatrix<double>;  ///< The upper triangle.

    SparseLdl() = default;

    /// Counting the factor's entries takes a step for each, so it ends once they show that a
    /// factorisation would take more than `most_work`. That work then counts as infinite, and
    /// there must be no factorisation.
    explicit SparseLdl(const Matrix& pattern,
                       Work most_work = std::numeric_limits<Work>::infinity());

    /// Returns false if a pivot is zero or not finite, or if the deadline comes first.
    [[nodiscard]] bool factorise(const Matrix& matrix, const Deadline& deadline = {});

    [[nodiscard]] const Eigen::VectorXd& pivots() const { return pivots_; }
    [[nodiscard]] Eigen::VectorXd solve(Eigen::VectorXd x) const;

    [[nodiscard]] Work work_per_factorisation() const { return work_per_factorisation_; }
    [[nodiscard]] Work work_per_solve() const { return work_per_solve_; }

  private:
    void choose_head(const std::vector<int>& heights);

    /// Also leaves the Schur complement of the head in `tail_`. Both return whether they ended.
    [[nodiscard]] bool factorise_head(const Matrix& matrix, const Deadline& deadline);
    [[nodiscard]] bool factorise_tail(const Deadline& deadline);

    int head_ = 0;                     ///< The number of sparse columns.
    std::vector<int> parents_;         ///< In the elimination tree. A root's is the order.
    std::vector<std::size_t> starts_;  ///< Of the sparse columns, in the next two.
    std::vector<int> rows_;
    std::vector<double> values_;
    Eigen::MatrixXd tail_;
    Eigen::VectorXd pivots_;
    Work work_per_factorisation_ = 0;
    Work work_per_solve_ = 0;
};

}  // namespace rltasl
