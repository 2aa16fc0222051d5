#include "local/sparse_ldl.hpp"

#include <algorithm>
#include <utility>

#include "support/deadline_poll.hpp"

namespace rltasl {
namespace {

// Estimates. A solve visits each entry of the factor, and a factorisation each pair of entries in a
// column, beside a few passes over them all. A dense pair is about five times as quick.
constexpr Work kWorkPerPivot = 0.01;
constexpr Work kWorkPerFactorEntry = 0.003;
constexpr Work kWorkPerPair = 5e-4;
constexpr double kDenseShare = 0.2;
constexpr double kPassesOverFactor = 3;

}  // namespace

SparseLdl::SparseLdl(const Matrix& pattern, Work most_work) : pivots_(pattern.rows()) {
    const int size = static_cast<int>(pattern.rows());
    parents_.assign(size, size);
    std::vector<int> heights(size, 0);
    std::vector<int> last_visit(size);
    std::int64_t pairs = 0;
    for (int k = 0; k < size; ++k) {
        last_visit[k] = k;
        for (Matrix::InnerIterator entry(pattern, k); entry; ++entry) {
            for (int j = entry.index(); last_visit[j] != k; j = parents_[j]) {
                parents_[j] = std::min(parents_[j], k);
                last_visit[j] = k;
                pairs += 2 * heights[j]++ + 1;
            }
        }
        if (kDenseShare * kWorkPerPair * static_cast<double>(pairs) > most_work) {
            work_per_factorisation_ = std::numeric_limits<Work>::infinity();
            return;
        }
    }
    choose_head(heights);
}

void SparseLdl::choose_head(const std::vector<int>& heights) {
    const int size = head_ = static_cast<int>(heights.size());
    double entries = 0;
    double pairs = 0;
    double dense_pairs = 0;
    double saved = 0;
    for (int k = size - 1; k >= 0; --k) {
        entries += heights[k];
        pairs += 1.0 * heights[k] * heights[k];
        dense_pairs += kDenseShare * (size - k) * (size - k);
        if (pairs - dense_pairs <= saved) continue;
        saved = pairs - dense_pairs;
        head_ = k;
    }
    starts_.assign(1, 0);
    for (int k = 0; k < head_; ++k) starts_.push_back(starts_.back() + heights[k]);
    work_per_solve_ = kWorkPerPivot * size + kWorkPerFactorEntry * entries;
    work_per_factorisation_ = kPassesOverFactor * work_per_solve_ + kWorkPerPair * (pairs - saved);
}

bool SparseLdl::factorise(const Matrix& matrix, const Deadline& deadline) {
    rows_.resize(starts_.back());
    values_.resize(starts_.back());
    tail_.setZero(pivots_.size() - head_, pivots_.size() - head_);
    return factorise_head(matrix, deadline) && factorise_tail(deadline) && pivots_.allFinite() &&
           (pivots_.array() != 0).all();
}

bool SparseLdl::factorise_head(const Matrix& matrix, const Deadline& deadline) {
    const int size = static_cast<int>(pivots_.size());
    std::vector<std::size_t> ends = starts_;
    std::vector<int> last_visit(size, -1);
    std::vector<int> reach(size);  // From `first` on: the columns of row k, children first.
    Eigen::VectorXd row = Eigen::VectorXd::Zero(size);
    DeadlinePoll poll(deadline);
    const Work work_per_row = work_per_factorisation_ / size;
    for (int k = 0; k < size; ++k) {
        if (poll.reached_after(work_per_row)) return false;
        int first = size;
        for (Matrix::InnerIterator entry(matrix, k); entry; ++entry) {
            row[entry.index()] = entry.value();
            int length = 0;
            for (int j = entry.index(); j < std::min(k, head_) && last_visit[j] != k;
                 j = parents_[j]) {
                reach[length++] = j;
                last_visit[j] = k;
            }
            while (length > 0) reach[--first] = reach[--length];
        }
        for (; first < size; ++first) {
            const int j = reach[first];
            const double entry = std::exchange(row[j], 0);
            const std::size_t end = ends[j]++;
            rows_[end] = k;
            values_[end] = entry / pivots_[j];
            for (std::size_t p = starts_[j]; p <= end; ++p) row[rows_[p]] -= values_[p] * entry;
        }
        if (k < head_) {
            pivots_[k] = std::exchange(row[k], 0);
        } else {
            auto rest = row.segment(head_, k - head_ + 1);
            tail_.row(k - head_).head(rest.size()) = rest;
            rest.setZero();
        }
    }
    return true;
}

bool SparseLdl::factorise_tail(const Deadline& deadline) {
    constexpr Eigen::Index kPanel = 32;  // Wide enough for a product to run at full speed.
    const Eigen::Index size = tail_.rows();
    auto pivots = pivots_.tail(size);
    for (Eigen::Index first = 0; first < size; first += kPanel) {
        const Eigen::Index width = std::min(kPanel, size - first);
        for (Eigen::Index k = first; k < first + width; ++k) {
            auto column = tail_.col(k).tail(size - k);
            for (Eigen::Index j = first; j < k; ++j) {
                column -= tail_(k, j) * pivots[j] * tail_.col(j).tail(size - k);
            }
            pivots[k] = column[0];
            column *= 1 / pivots[k];
        }
        const Eigen::Index rest = size - first - width;
        if (rest == 0) break;
        if (deadline.reached()) return false;
        const auto panel = tail_.block(first + width, first, rest, width);
        const Eigen::MatrixXd scaled = panel * pivots.segment(first, width).asDiagonal();
        tail_.bottomRightCorner(rest, rest).triangularView<Eigen::Lower>() -=
            scaled * panel.transpose();
    }
    return true;
}

Eigen::VectorXd SparseLdl::solve(Eigen::VectorXd x) const {
    const Eigen::Index size = tail_.rows();
    for (int j = 0; j < head_; ++j) {
        const double own = x[j];
        for (std::size_t p = starts_[j]; p < starts_[j + 1]; ++p) x[rows_[p]] -= values_[p] * own;
    }
    for (Eigen::Index j = 0, below = size - 1; j < size; ++j, --below) {
        x.tail(below) -= x[head_ + j] * tail_.col(j).tail(below);
    }
    x.array() /= pivots_.array();
    for (Eigen::Index j = size - 1, below = 0; j >= 0; --j, ++below) {
        x[head_ + j] -= tail_.col(j).tail(below).dot(x.tail(below));
    }
    for (int j = head_ - 1; j >= 0; --j) {
        double own = x[j];
        for (std::size_t p = starts_[j]; p < starts_[j + 1]; ++p) own -= values_[p] * x[rows_[p]];
        x[j] = own;
    }
    return x;
}

}  // namespace rltasl
