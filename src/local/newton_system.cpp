#include "local/newton_system.hpp"

#include <Eigen/OrderingMethods>
#include <algorithm>

namespace rltasl {
namespace {

/// Keeps the pivots off 0, since the factorisation does not choose them.
constexpr double kLeastShift = 1e-9;

}  // namespace

NewtonSystem::NewtonSystem(int variable_count, int row_count, std::span<const Place> places)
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
    factor_ = SparseLdl(matrix_, kLongestFactorisation);
    constexpr Work kOrderingPerEntry = 0.3;  // An estimate.
    work_ = kOrderingPerEntry * static_cast<double>(entries.size());
}

bool NewtonSystem::factorise(const std::vector<double>& values, const Eigen::VectorXd& diagonal,
                             const Deadline& deadline) {
    constexpr double kShiftDecay = 5;  // Slower than it grows, so that fewer factorisations fail.
    constexpr double kLargestShift = 1e12;  // The problem is scaled, so no step would be left.
    for (shift_ = std::max(shift_ / kShiftDecay, kLeastShift); shift_ < kLargestShift; damp()) {
        matrix_.coeffs().setZero();
        auto slot = slots_.begin();
        for (const double value : values) matrix_.valuePtr()[*slot++] += value;
        for (int k = 0; k < diagonal.size(); ++k) {
            matrix_.valuePtr()[*slot++] += diagonal[k] + (k < variable_count_ ? shift_ : 0);
        }
        work_ += factor_.work_per_factorisation();
        // By Sylvester's law, this count says that H + P + JᵀD⁻¹J is positive definite.
        if (factor_.factorise(matrix_, deadline) &&
            (factor_.pivots().array() > 0).count() == variable_count_) {
            return true;
        }
        if (deadline.reached()) break;
    }
    return false;
}

void NewtonSystem::damp() {
    constexpr double kShiftGrowth = 8;          // As in Ipopt's correction of the inertia.
    constexpr double kLeastRaisedShift = 1e-6;  // Skips the shifts that are too small to matter.
    shift_ = std::max(shift_ * kShiftGrowth, kLeastRaisedShift);
}

Eigen::VectorXd NewtonSystem::solve(const Eigen::VectorXd& right_side) {
    const Eigen::VectorXd ordered = order_ * right_side;
    Eigen::VectorXd solution = factor_.solve(ordered);
    // Without pivoting, the first solution can be several digits off.
    solution += factor_.solve(ordered - matrix_.selfadjointView<Eigen::Upper>() * solution);
    constexpr double kPasses = 3;  // Two solves and a product.
    work_ += kPasses * factor_.work_per_solve();
    return order_.inverse() * solution;
}

}  // namespace rltasl
