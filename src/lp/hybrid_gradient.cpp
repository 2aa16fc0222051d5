// The primal-dual hybrid gradient method of Chambolle and Pock (2011), with reflection, Halpern's
// averaging and restarts as in Lu and Yang (2024), and the primal weight of PDLP (Applegate and
// others, 2021).

#include "lp/hybrid_gradient.hpp"

#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>
#include <utility>

namespace rltasl::lp {
namespace {

using Values = Eigen::ArrayXd;
using SparseRows = Eigen::SparseMatrix<double, Eigen::RowMajor>;

Values values_of(const std::vector<double>& items, Eigen::Index size) {
    Values values = Values::Zero(size);
    std::copy_n(items.begin(), std::min(size, std::ssize(items)), values.begin());
    return values;
}

/// The problem in units in which the matrix has a norm of at most 1. Fixed columns have the unit 0,
/// and stay behind in the sides.
struct Equilibrated {
    explicit Equilibrated(const Problem& problem);

    SparseRows matrix;
    SparseRows transposed;
    Values origin;  ///< Of each column, so that all start at 0.
    Values column_units;
    Values row_factors;
    Values cost;
    Values width;
    Values row_lower;
    Values row_upper;
    double constant = 0;
};

Equilibrated::Equilibrated(const Problem& problem) {
    const Rows& rows = problem.rows;
    const int n = problem.column_count();
    const int m = rows.size();
    // Eigen needs each row in the order of its columns, which transposing twice gives.
    transposed = Eigen::Map<const SparseRows>(m, n, std::ssize(rows.values), rows.starts.data(),
                                              rows.columns.data(), rows.values.data())
                     .transpose();
    matrix = transposed.transpose();
    origin = values_of(problem.lower, n);
    width = values_of(problem.upper, n) - origin;
    const Values at_origin = matrix * origin.matrix();
    column_units = width;
    row_factors = Values::Ones(m);
    const auto rescale = [&](const Values& of_rows, const Values& of_columns) {
        for (int i = 0; i < m; ++i) {
            for (SparseRows::InnerIterator entry(matrix, i); entry; ++entry) {
                entry.valueRef() *= of_rows[i] * of_columns[entry.col()];
            }
        }
    };
    const auto inverse = [](const Values& sizes) -> Values {
        return (sizes > 0).select(sizes.inverse(), 1);
    };
    const auto row_sums = [&]() -> Values { return matrix.cwiseAbs() * Eigen::VectorXd::Ones(n); };
    rescale(row_factors, column_units);
    matrix.prune([](Eigen::Index, Eigen::Index, double value) { return value != 0; });
    for (int i = 0; i < m; ++i) row_factors[i] = matrix.row(i).norm();
    row_factors = inverse(row_factors);
    rescale(row_factors, Values::Ones(n));
    // Pock and Chambolle's diagonal steps, which bound the norm.
    const Values of_rows = inverse(row_sums().sqrt());
    const Values of_columns =
        inverse((matrix.cwiseAbs().transpose() * Eigen::VectorXd::Ones(m)).array().sqrt());
    rescale(of_rows, of_columns);
    row_factors *= of_rows;
    column_units *= of_columns;
    transposed = matrix.transpose();

    constant = (values_of(problem.cost, n) * origin).sum();
    cost = values_of(problem.cost, n) * column_units;
    width = (width > 0).select(of_columns.inverse(), 0);
    row_lower = (values_of(rows.lower, m) - at_origin) * row_factors;
    row_upper = (values_of(rows.upper, m) - at_origin) * row_factors;
}

class HybridGradient {
  public:
    HybridGradient(const Problem& problem, const Iterate& start) : lp_(problem) {
        x_ = (values_of(start.point, lp_.cost.size()) - lp_.origin) / lp_.column_units;
        x_ = (lp_.width > 0).select(x_.max(0).min(lp_.width), 0);
        y_ = values_of(start.multipliers, lp_.row_lower.size()) / lp_.row_factors;
        const double ratio = lp_.cost.matrix().norm() / lp_.width.matrix().norm();
        weight_ = ratio > 0 && std::isfinite(ratio) ? ratio : 1;
        anchor_x_ = x_;
        anchor_y_ = y_;
    }

    [[nodiscard]] Solution solve(const Limits& limits) {
        constexpr int kStepsPerCheck = 32;  // A check costs about two steps.
        constexpr double kSetUp = 40;       // In steps.
        // Estimates for the two products and the passes over the vectors.
        const Work work_per_step = 0.5 + 0.0022 * static_cast<double>(lp_.matrix.nonZeros()) +
                                   0.006 * static_cast<double>(x_.size() + y_.size());
        Solution solution{.outcome = Outcome::kLimit, .point = {}, .multipliers = {}};
        do {
            const int steps = since_restart_ == 0 ? 1 : kStepsPerCheck;
            for (int k = 1; k < steps; ++k) {
                step();
                average();
            }
            step();
            solution.iterations += steps;
            solution.outcome = judge(limits.cutoff);
            if (!restarts(solution.iterations)) average();
            solution.work = (kSetUp + solution.iterations) * work_per_step;
        } while (solution.outcome == Outcome::kLimit && solution.work < limits.work &&
                 !limits.deadline.reached());
        const Values point = lp_.origin + next_x_ * lp_.column_units;
        const Values multipliers = best_y_ * lp_.row_factors;
        solution.point.assign(point.begin(), point.end());
        solution.multipliers.assign(multipliers.begin(), multipliers.end());
        return solution;
    }

  private:
    static constexpr double kInfinite = std::numeric_limits<double>::infinity();

    void step() {
        constexpr double kStep = 0.998;  // It must be below 1 over the norm.
        const double primal_step = kStep / weight_;
        const double dual_step = kStep * weight_;
        slopes_.matrix().noalias() = lp_.transposed * y_.matrix();
        next_x_ = (x_ - primal_step * (lp_.cost - slopes_)).max(0).min(lp_.width);
        slopes_ = 2 * next_x_ - x_;
        activities_.matrix().noalias() = lp_.matrix * slopes_.matrix();
        activities_ -= y_ * (1 / dual_step);
        next_y_ = dual_step * (activities_.max(lp_.row_lower).min(lp_.row_upper) - activities_);
    }

    /// Between the reflection of the step and the anchor.
    void average() {
        ++since_restart_;
        const double share = since_restart_ / (since_restart_ + 1.0);
        x_ = share * (2 * next_x_ - x_) + (1 - share) * anchor_x_;
        y_ = share * (2 * next_y_ - y_) + (1 - share) * anchor_y_;
    }

    [[nodiscard]] Outcome judge(double cutoff) {
        constexpr double kDigits = 1e-5;           // A tenth of the default gap.
        constexpr double kShareOfGap = 0.02;       // A bound far from the cutoff needs few digits.
        constexpr double kLargestResidual = 1e-3;  // Near enough to separate cuts and to branch.
        const Values reduced = lp_.cost - (lp_.transposed * next_y_.matrix()).array();
        const double bound =
            lp_.constant + (reduced.min(0) * lp_.width).sum() +
            (next_y_ > 0)
                .select(next_y_ * lp_.row_lower, (next_y_ < 0).select(next_y_ * lp_.row_upper, 0))
                .sum();
        if (bound > bound_ || best_y_.size() == 0) {
            bound_ = bound;
            best_y_ = next_y_;
        }
        if (bound_ >= cutoff) return Outcome::kCutoff;
        const double highest = lp_.constant + (lp_.cost.max(0) * lp_.width).sum();
        if (bound_ > highest + kDigits * (1 + std::abs(highest))) return Outcome::kInfeasible;

        const Values rows = lp_.matrix * next_x_.matrix();
        const Values misses = (rows - rows.max(lp_.row_lower).min(lp_.row_upper)).abs();
        residual_ = misses.size() == 0 ? 0 : misses.maxCoeff();
        const double value = lp_.constant + (lp_.cost * next_x_).sum();
        const double doubt = std::abs(value - bound_) + (misses * next_y_.abs()).sum();
        const double open = std::min(cutoff - bound_, 0.1 * std::abs(bound_));
        const double allowed = std::max(kDigits * (1 + std::abs(bound_)), kShareOfGap * open);
        return doubt <= allowed && residual_ <= kLargestResidual ? Outcome::kOptimal
                                                                 : Outcome::kLimit;
    }

    /// The thresholds on the length of a step are PDLP's.
    [[nodiscard]] bool restarts(int steps) {
        constexpr double kSufficientDecay = 0.2;
        constexpr double kNecessaryDecay = 0.8;
        constexpr double kLongestShare = 0.36;
        const double length = std::sqrt(weight_ * (next_x_ - x_).square().sum() +
                                        (next_y_ - y_).square().sum() / weight_);
        const double last = std::exchange(last_length_, length);
        if (since_restart_ == 0) {
            first_length_ = length;
            return false;
        }
        if (length > kSufficientDecay * first_length_ &&
            (length > kNecessaryDecay * first_length_ || length <= last) &&
            since_restart_ < kLongestShare * steps) {
            return false;
        }
        const double ratio =
            (next_y_ - anchor_y_).matrix().norm() / (next_x_ - anchor_x_).matrix().norm();
        if (ratio > 0 && std::isfinite(ratio)) weight_ = std::sqrt(weight_ * ratio);
        anchor_x_ = x_ = next_x_;
        anchor_y_ = y_ = next_y_;
        since_restart_ = 0;
        return true;
    }

    Equilibrated lp_;
    Values x_;
    Values y_;
    Values next_x_;
    Values next_y_;
    Values anchor_x_;
    Values anchor_y_;
    Values best_y_;
    Values slopes_ = Values(lp_.cost.size());
    Values activities_ = Values(lp_.row_lower.size());
    double weight_ = 1;  ///< Of the primal against the dual.
    double bound_ = -kInfinite;
    double residual_ = 0;
    double first_length_ = 0;
    double last_length_ = 0;
    int since_restart_ = 0;
};

}  // namespace

Solution solve_by_hybrid_gradient(const Problem& problem, const Iterate& start,
                                  const Limits& limits) {
    return HybridGradient(problem, start).solve(limits);
}

}  // namespace rltasl::lp
