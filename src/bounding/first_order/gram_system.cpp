#include "bounding/first_order/gram_system.hpp"

#include <algorithm>
#include <cmath>

#include "support/deadline_poll.hpp"

namespace rltasl {

void GramSystem::factorise_dense(int count, const std::function<void(int, Floats&)>& gram_row,
                                 const Deadline& deadline) {
    constexpr Work kWorkPerEntry = 0.05;  // An estimate for two products of rows.
    is_sparse_ = false;
    count_ = count;
    size_ = 1.0 * count * count;
    dense_.assign(std::size_t{1} * count * padded(count), 0);
    inverse_pivots_.assign(count, 0);
    Floats entries(count);
    DeadlinePoll poll(deadline);
    for (int i = 0; i < count && !poll.reached_after(kWorkPerEntry * i); ++i) {
        gram_row(i, entries);
        float* own = dense_row(i);
        for (int j = 0; j < i; ++j) {
            own[j] = (entries[j] - kernels_.dot(padded(j), own, dense_row(j))) * inverse_pivots_[j];
        }
        const float excess = entries[i] - kernels_.dot(padded(i), own, own);
        inverse_pivots_[i] = 1 / std::sqrt(1 + std::max(0.0F, excess));
    }
}

void GramSystem::factorise_sparse(const SparseRows& rows, const Floats& inverse_diagonal) {
    is_sparse_ = true;
    count_ = static_cast<int>(rows.rows());
    const SparseRows scaled =
        rows * Eigen::VectorXf::Map(inverse_diagonal.data(), rows.cols()).asDiagonal();
    Eigen::SparseMatrix<float> identity(count_, count_);
    identity.setIdentity();
    sparse_.compute(Eigen::SparseMatrix<float>(scaled * rows.transpose()) + identity);
    permuted_.resize(count_);
    constexpr double kOperationsPerEntry = 8.0;  // Two passes, neither of them vectorised.
    size_ =
        kOperationsPerEntry * static_cast<double>(sparse_.matrixL().nestedExpression().nonZeros());
}

void GramSystem::solve(Floats& x) {
    if (is_sparse_) {
        if (sparse_.info() != Eigen::Success) return;  // A wrong step cannot spoil a bound.
        auto values = Eigen::VectorXf::Map(x.data(), count_);
        permuted_.noalias() = sparse_.permutationP() * values;
        sparse_.matrixL().solveInPlace(permuted_);
        sparse_.matrixU().solveInPlace(permuted_);
        values.noalias() = sparse_.permutationPinv() * permuted_;
        return;
    }
    for (int i = 0; i < count_; ++i) {
        x[i] = (x[i] - kernels_.dot(padded(i), dense_row(i), x.data())) * inverse_pivots_[i];
    }
    for (int i = count_ - 1; i >= 0; --i) {
        x[i] *= inverse_pivots_[i];
        kernels_.add_multiple(padded(i), -x[i], dense_row(i), x.data());
    }
}

}  // namespace rltasl
