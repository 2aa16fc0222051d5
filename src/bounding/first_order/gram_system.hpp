#pragma once

#include <Eigen/SparseCholesky>
#include <functional>

#include "bounding/first_order/floats.hpp"
#include "support/deadline.hpp"

namespace rltasl {

/// Solves systems in I + G D⁻¹ Gᵀ by Cholesky's method. The matrix has no eigenvalue below 1, so
/// float is enough.
class GramSystem {
  public:
    using SparseRows = Eigen::SparseMatrix<float, Eigen::RowMajor>;

    explicit GramSystem(const Kernels& kernels) : kernels_(kernels) {}

    /// `gram_row(i, entries)` writes row i of G D⁻¹ Gᵀ, up to the diagonal. The rows that the
    /// deadline leaves out get zeros in each solution: a wrong step cannot spoil a bound.
    void factorise_dense(int count, const std::function<void(int, Floats&)>& gram_row,
                         const Deadline& deadline);

    void factorise_sparse(const SparseRows& rows, const Floats& inverse_diagonal);

    /// In place. `x` must be padded with zeros.
    void solve(Floats& x);

    /// About the number of operations in a solve.
    [[nodiscard]] double size() const { return size_; }

    [[nodiscard]] bool is_sparse() const { return is_sparse_; }

  private:
    [[nodiscard]] float* dense_row(int i) { return &dense_[std::size_t{1} * i * padded(count_)]; }

    const Kernels& kernels_;
    int count_ = 0;
    double size_ = 0;
    bool is_sparse_ = false;
    Floats dense_;  ///< The factor below its diagonal.
    Floats inverse_pivots_;
    Eigen::SimplicialLLT<Eigen::SparseMatrix<float>> sparse_;
    Eigen::VectorXf permuted_;
};

}  // namespace rltasl
