// Least squares with bounds, by an active-set method that changes many members of the set at once.

#include "repair/correction.hpp"

#include <Eigen/IterativeLinearSolvers>
#include <algorithm>

#include "exact/number.hpp"
#include "local/newton_system.hpp"

namespace rltasl {
namespace {

/// Minimises |d|² + Σ (A·d − b)²/softness, and then does so again for what is left of b.
Eigen::VectorXd least_norm_solution(const Eigen::SparseMatrix<double>& a, const Eigen::VectorXd& b,
                                    const Eigen::VectorXd& softness, const Deadline& deadline) {
    const int columns = static_cast<int>(a.cols());
    std::vector<NewtonSystem::Place> places;
    std::vector<double> entries;
    for (int j = 0; j < columns; ++j) {
        for (Eigen::SparseMatrix<double>::InnerIterator entry(a, j); entry; ++entry) {
            places.push_back({columns + entry.index(), j});
            entries.push_back(entry.value());
        }
    }
    NewtonSystem system(columns, static_cast<int>(a.rows()), places);
    Eigen::VectorXd diagonal(columns + a.rows());
    diagonal << Eigen::VectorXd::Ones(columns), -softness;
    if (!system.is_affordable() || !system.factorise(entries, diagonal, deadline)) {
        // Rows that fill in when they are factorised are well connected, and so converge soon.
        constexpr int kMostIterations = 200;
        Eigen::LeastSquaresConjugateGradient<Eigen::SparseMatrix<double>,
                                             Eigen::IdentityPreconditioner>
            iteration(a);
        return iteration.setMaxIterations(deadline.reached() ? 0 : kMostIterations).solve(b);
    }
    constexpr int kPasses = 3;  // Each cuts the effect of the softness by the same share.
    Eigen::VectorXd d = Eigen::VectorXd::Zero(columns);
    Eigen::VectorXd pull = Eigen::VectorXd::Zero(diagonal.size());
    for (int pass = 0; pass < kPasses; ++pass) {
        pull.tail(a.rows()) = b - a * d;
        d += system.solve(pull).head(columns);
    }
    return d;
}

class Correction {
  public:
    Correction(const Iterate& iterate, const Box& box, double damping)
        : at_(iterate), is_last_(iterate.holds()), damping_(damping), step_(box.size(), 0.0) {
        for (const VariableId j : box.ids()) {
            const double x = at_.point[j];
            const Interval room{box[j].lower - x, box[j].upper - x};
            const bool is_inside = room.lower < 0 && room.upper > 0;
            columns_.push_back({room, is_inside && Number::datum(x).doubt() > 0});
        }
        for (const Iterate::Row& row : at_.rows) {
            const bool is_tight = row.residual.miss() != 0 || row.slack() <= row.rounding;
            rows_.push_back({.target = row.residual.miss(), .is_active = is_tight});
        }
    }

    [[nodiscard]] Point run(const Deadline& deadline) {
        constexpr int kMostRounds = 12;  // The next step goes on from where this one has got to.
        for (int round = 0; round < kMostRounds && !deadline.reached(); ++round) {
            solve(deadline);
            if (!block() && !release()) break;
        }
        return std::move(step_);
    }

  private:
    struct Column {
        Interval room;
        bool is_free;
    };

    struct Row {
        double target = 0;  ///< For its move, if it is active.
        bool is_active = false;
        double move = 0;
        double weight = 0;  ///< What the rest of its target is measured against.
    };

    /// Whether it has room left towards the sign of `pull`.
    [[nodiscard]] bool can_move(VariableId j, double pull) const {
        return step_[j] != (pull > 0 ? columns_[j].room.upper : columns_[j].room.lower);
    }

    /// Moves the free columns so that the active rows reach their targets.
    void solve(const Deadline& deadline) {
        // Where rows conflict, each gives way in step with its size. But one whose size lies in
        // terms that cannot move must still pull on those that can.
        constexpr double kMostGive = 1e4;
        constexpr double kSoftest = 1e-2;
        constexpr double kShareOfHeld = 1e-2;
        IndexedVector<VariableId, int> places(columns_.size(), -1);
        std::vector<VariableId> unknowns;
        std::vector<Eigen::Triplet<double>> entries;
        std::vector<double> targets;
        std::vector<double> softness;
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            if (!rows_[i].is_active) continue;
            const Iterate::Row& row = at_.rows[i];
            double length = 0;
            double held = 0;
            double rest = rows_[i].target;
            for (const auto [j, slope] : row.slopes) {
                if (columns_[j].is_free) {
                    length = std::max(length, std::abs(slope) * at_.scales[j]);
                } else {
                    rest -= slope * step_[j];
                    if (can_move(j, slope * rows_[i].target))
                        held = std::max(held, std::abs(slope) * at_.scales[j]);
                }
            }
            rows_[i].weight = row.size;
            if (!std::isnormal(length)) continue;
            // Faint free columns must not move far for what a held one could do once it is let go.
            length = std::max(length, kShareOfHeld * held);
            const double give = std::clamp(row.size / length, 1.0, kMostGive);
            rows_[i].weight = give * length;
            for (const auto [j, slope] : row.slopes) {
                if (!columns_[j].is_free) continue;
                if (places[j] < 0) {
                    places[j] = static_cast<int>(unknowns.size());
                    unknowns.push_back(j);
                }
                entries.emplace_back(targets.size(), places[j], slope * at_.scales[j] / length);
            }
            targets.push_back(rest / length);
            softness.push_back(std::min(damping_ * give * give, kSoftest));
        }
        for (const VariableId j : step_.ids()) {
            if (columns_[j].is_free) step_[j] = 0;
        }
        if (unknowns.empty()) return;
        Eigen::SparseMatrix<double> matrix(std::ssize(targets), std::ssize(unknowns));
        matrix.setFromTriplets(entries.begin(), entries.end());
        const Eigen::VectorXd moves =
            least_norm_solution(matrix, Eigen::VectorXd::Map(targets.data(), matrix.rows()),
                                Eigen::VectorXd::Map(softness.data(), matrix.rows()), deadline);
        if (!moves.allFinite()) return;
        for (const VariableId j : unknowns) step_[j] = moves[places[j]] * at_.scales[j];
    }

    /// Holds the columns and rows that the step has taken out of their room. Returns whether any.
    bool block() {
        bool has_blocked = false;
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            Row& row = rows_[i];
            row.move = 0;
            for (const auto [j, slope] : at_.rows[i].slopes) row.move += slope * step_[j];
            const double allowed = at_.rows[i].residual.room.clamp(row.move);
            if (row.is_active || allowed == row.move) continue;
            row.target = allowed;
            row.is_active = has_blocked = true;
        }
        for (const VariableId j : step_.ids()) {
            if (columns_[j].room.contains(step_[j])) continue;
            step_[j] = columns_[j].room.clamp(step_[j]);
            columns_[j].is_free = false;
            has_blocked = true;
        }
        return has_blocked;
    }

    /// If rows are left violated, lets go of the columns and rows that are in their way.
    bool release() {
        constexpr double kNoise = 1e-3;  // Of the largest of its kind.
        const auto rest_of = [&](std::size_t i) {
            const Row& row = rows_[i];
            return row.is_active && row.weight > 0 ? (row.target - row.move) / row.weight : 0;
        };
        double largest = 0;
        bool is_solved = true;
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            const Iterate::Row& row = at_.rows[i];
            const double left = std::abs(row.residual.room.clamp(rows_[i].move) - rows_[i].move);
            // In the last step, even a miss of one rounding needs a move, since that prices it.
            const double accepted = !is_last_
                                        ? std::max(row.rounding / 2, kNoise * at_.worst * row.size)
                                    : rows_[i].move == 0 ? 0
                                                         : row.remainder / 2;
            if (left <= accepted) continue;
            is_solved = false;
            largest = std::max(largest, std::abs(rest_of(i)));
        }
        if (is_solved) return false;

        bool has_released = false;
        Point pulls(columns_.size(), 0.0);
        Point masses(columns_.size(), 0.0);
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            if (!(std::abs(rest_of(i)) > kNoise * largest)) continue;
            if (at_.rows[i].residual.room.contains(rows_[i].move)) {
                rows_[i].is_active = false;
                has_released = true;
                continue;
            }
            for (const auto [j, slope] : at_.rows[i].slopes) {
                const double pull = slope * rest_of(i) / rows_[i].weight;
                pulls[j] += pull;
                masses[j] += std::abs(pull);
            }
        }
        for (const VariableId j : pulls.ids()) {
            Column& column = columns_[j];
            if (column.is_free || !can_move(j, pulls[j]) ||
                !(std::abs(pulls[j]) > kNoise * masses[j]))
                continue;
            column.is_free = has_released = true;
        }
        return has_released;
    }

    const Iterate& at_;
    bool is_last_;
    double damping_;
    IndexedVector<VariableId, Column> columns_;
    std::vector<Row> rows_;
    Point step_;
};

}  // namespace

Point correction(const Iterate& iterate, const Box& box, double damping, const Deadline& deadline) {
    return Correction(iterate, box, damping).run(deadline);
}

}  // namespace rltasl
