#include "local/newton_system.hpp"

#include <algorithm>

namespace rltasl {
namespace {

constexpr double kLeastShift = 1e-9;

}  // namespace

NewtonSystem::NewtonSystem(int variable_count, int row_count, const std::vector<Place>& places)
    : variable_count_(variable_count),
      matrix_(variable_count + row_count, variable_count + row_count) {
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(places.size() + matrix_.rows());
    for (const auto [row, column] : places) entries.emplace_back(row, column);
    for (int k = 0; k < matrix_.rows(); ++k) entries.emplace_back(k, k);
    matrix_.setFromTriplets(entries.begin(), entries.end());
    Eigen::AMDOrdering<int>()(matrix_.selfadjointView<Eigen::Lower>(), order_);
    order_ = order_.inverse().eval();

    for (Eigen::Triplet<double>& entry : entries) {
        const auto [row, column] =
            std::minmax(order_.indices()[entry.row()], order_.indices()[entry.col()]);
        entry = {row, column};
    }
    matrix_.setFromTriplets(entries.begin(), entries.end());
    for (const Eigen::Triplet<double>& entry : entries) {
        slots_.push_back(&matrix_.coeffRef(entry.row(), entry.col()) - matrix_.valuePtr());
    }
    factor_.analyzePattern(matrix_);

    const Eigen::VectorXd heights = factor_.m_nonZerosPerCol.cast<double>();
    work_per_solve_ = 0.01 * static_cast<double>(matrix_.rows()) + 0.003 * heights.sum();
    work_per_factorisation_ = 3 * work_per_solve_ + 5e-4 * heights.squaredNorm();
    work_ = 0.3 * static_cast<double>(entries.size());
}

bool NewtonSystem::factorise(const std::vector<double>& values, const Eigen::VectorXd& diagonal) {
    for (shift_ = std::max(shift_ / 5, kLeastShift); shift_ < 1e12; damp()) {
        matrix_.coeffs().setZero();
        auto slot = slots_.begin();
        for (const double value : values) matrix_.valuePtr()[*slot++] += value;
        for (int k = 0; k < diagonal.size(); ++k) {
            matrix_.valuePtr()[*slot++] += diagonal[k] + (k < variable_count_ ? shift_ : 0);
        }
        factor_.factorize(matrix_);
        work_ += work_per_factorisation_;
        // By Sylvester's law, this count says that H + P + JᵀD⁻¹J is positive definite.
        if (factor_.info() == Eigen::Success &&
            (factor_.vectorD().array() > 0).count() == variable_count_) {
            return true;
        }
    }
    return false;
}

void NewtonSystem::damp() { shift_ = std::max(shift_ * 8, 1e-6); }

Eigen::VectorXd NewtonSystem::solve(const Eigen::VectorXd& right_side) {
    const Eigen::VectorXd ordered = order_ * right_side;
    Eigen::VectorXd solution = factor_.solve(ordered);
    // Without pivoting, the first solution can be several digits off.
    solution += factor_.solve(ordered - matrix_.selfadjointView<Eigen::Upper>() * solution);
    work_ += 3 * work_per_solve_;
    return order_.inverse() * solution;
}

}  // namespace rltasl
