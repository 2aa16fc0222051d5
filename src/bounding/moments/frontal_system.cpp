#include "bounding/moments/frontal_system.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

#include "support/deadline_poll.hpp"

namespace rltasl {
namespace {

/// Factorises the first `width` columns, and leaves their Schur complement in the others.
bool eliminate_panel(Eigen::Ref<Eigen::MatrixXd> matrix, int width) {
    Eigen::Ref<Eigen::MatrixXd> pivots = matrix.topLeftCorner(width, width);
    const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> factor(pivots);
    if (factor.info() != Eigen::Success) return false;
    const Eigen::Index rest = matrix.rows() - width;
    if (rest == 0) return true;
    auto below = matrix.bottomLeftCorner(rest, width);
    factor.matrixU().solveInPlace<Eigen::OnTheRight>(below);
    matrix.bottomRightCorner(rest, rest).selfadjointView<Eigen::Lower>().rankUpdate(below, -1);
    return true;
}

}  // namespace

FrontalSystem::FrontalSystem(std::span<const int> group_ends,
                             std::span<const std::vector<int>> elements)
    : fronts_(group_ends.size()) {
    const auto front_of = [&](int unknown) {
        return static_cast<int>(std::ranges::upper_bound(group_ends, unknown) - group_ends.begin());
    };
    const auto join = [&](std::span<const int> unknowns) {
        if (unknowns.empty()) return;
        std::vector<int>& all = fronts_[front_of(unknowns[0])].unknowns;
        all.insert(all.end(), unknowns.begin(), unknowns.end());
    };
    const auto place = [&](std::span<const int> unknowns) {
        Placement placement;
        if (unknowns.empty()) return placement;
        placement.front = front_of(unknowns[0]);
        const std::vector<int>& all = fronts_[placement.front].unknowns;
        for (const int k : unknowns) {
            placement.rows.push_back(
                static_cast<int>(std::ranges::lower_bound(all, k) - all.begin()));
        }
        return placement;
    };

    for (const std::vector<int>& element : elements) join(element);
    for (int f = 0, next = 0; f < std::ssize(fronts_); ++f) {
        std::vector<int>& unknowns = fronts_[f].unknowns;
        fronts_[f].pivots = group_ends[f] - next;
        while (next < group_ends[f]) unknowns.push_back(next++);
        std::ranges::sort(unknowns);
        unknowns.erase(std::unique(unknowns.begin(), unknowns.end()), unknowns.end());
        unknowns.shrink_to_fit();
        join(std::span(unknowns).subspan(fronts_[f].pivots));
    }
    for (Front& front : fronts_) {
        front.remainder = place(std::span(front.unknowns).subspan(front.pivots));
    }
    for (const std::vector<int>& element : elements) elements_.push_back(place(element));
}

void FrontalSystem::clear() {
    for (Front& front : fronts_) {
        front.matrix.setZero(std::ssize(front.unknowns), std::ssize(front.unknowns));
    }
}

void FrontalSystem::add(int element, const Eigen::MatrixXd& values) {
    scatter(elements_[element], values);
}

void FrontalSystem::scatter(const Placement& placement,
                            const Eigen::Ref<const Eigen::MatrixXd>& values) {
    const std::vector<int>& rows = placement.rows;
    for (int j = 0; j < std::ssize(rows); ++j) {
        double* column = &fronts_[placement.front].matrix(0, rows[j]);
        for (int i = j; i < std::ssize(rows); ++i) column[rows[i]] += values(i, j);
    }
}

bool FrontalSystem::factorise(double shift, const Deadline& deadline) {
    constexpr Work kWorkPerProduct = 1e-4;  // An estimate.
    // A large front goes by panels of pivots, with the deadline read between them.
    constexpr Work kWorkPerPanel = 1e5;
    constexpr double kNarrowestPanel = 16;  // A narrower one would wait for memory.
    for (Front& front : fronts_) front.matrix.diagonal() *= 1 + shift;
    DeadlinePoll poll(deadline);
    for (auto& [pivots, unknowns, remainder, matrix] : fronts_) {
        const Work work_per_pivot = kWorkPerProduct * static_cast<double>(matrix.size());
        const double widest = std::max(kNarrowestPanel, kWorkPerPanel / work_per_pivot);
        for (int first = 0; first < pivots;) {
            const auto width = static_cast<int>(std::min<double>(widest, pivots - first));
            if (poll.reached_after(width * work_per_pivot)) return false;
            const Eigen::Index size = matrix.rows() - first;
            if (!eliminate_panel(matrix.bottomRightCorner(size, size), width)) return false;
            first += width;
        }
        const Eigen::Index rest = matrix.rows() - pivots;
        if (pivots > 0) scatter(remainder, matrix.bottomRightCorner(rest, rest));
    }
    return true;
}

void FrontalSystem::solve(Eigen::VectorXd& x) const {
    for (const auto& [pivots, unknowns, remainder, factor] : fronts_) {
        for (int j = 0; j < pivots; ++j) {
            const double value = x[unknowns[j]] /= factor(j, j);
            for (int i = j + 1; i < factor.rows(); ++i) x[unknowns[i]] -= factor(i, j) * value;
        }
    }
    for (auto front = fronts_.rbegin(); front != fronts_.rend(); ++front) {
        const auto& [pivots, unknowns, remainder, factor] = *front;
        for (int j = pivots - 1; j >= 0; --j) {
            double value = x[unknowns[j]];
            for (int i = j + 1; i < factor.rows(); ++i) value -= factor(i, j) * x[unknowns[i]];
            x[unknowns[j]] = value / factor(j, j);
        }
    }
}

}  // namespace rltasl
