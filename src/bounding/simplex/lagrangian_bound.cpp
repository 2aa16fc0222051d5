#include "bounding/simplex/lagrangian_bound.hpp"

#include "bounding/simplex/lagrangian.hpp"
#include "exact/linear_system.hpp"

namespace rltasl {
namespace {

/// Makes chosen slopes of the Lagrangian exactly zero, by moving the multipliers a little.
class Correction {
  public:
    Correction(const InexactProblem& problem, std::span<const double> point)
        : problem_(problem), point_(point), places_(problem.ranges.size(), kNone) {}

    /// Chooses the columns whose slopes, small as they are, spoil the bound. Returns whether any
    /// is new.
    bool choose_columns(const Lagrangian& lagrangian) {
        const std::size_t before = columns_.size();
        for (int j = 0; j < std::ssize(places_); ++j) {
            if (places_[j] == kNone && is_spoiling(lagrangian, j)) choose(j);
        }
        if (columns_.size() == before) return false;
        // A basic column's slope has its sign by chance, and a correction may well turn it.
        for (int j = 0; before == 0 && j < std::ssize(places_); ++j) {
            if (places_[j] == kNone && !is_at_an_end(j) && vast_ends(j) > 0 &&
                lagrangian.mass(j) > 0 && lagrangian.is_slight(j)) {
                choose(j);
            }
        }
        return true;
    }

    /// The Lagrangian of the corrected multipliers. One whose sign the correction puts in doubt is
    /// set to zero in `multipliers`, and then there is none, but another try may succeed.
    [[nodiscard]] std::optional<Lagrangian> corrected(std::vector<Ball>& multipliers,
                                                      Grounds& grounds) const {
        constexpr double kOperationsPerEntry = 20;  // About what solving the LP has cost.
        std::vector<double> freedom;
        freedom.reserve(multipliers.size());
        for (const Ball& y : multipliers) freedom.push_back(std::abs(y.nearest()));
        std::vector<Ball> moved = multipliers;
        const double budget = 1e4 + kOperationsPerEntry * std::ssize(problem_.rows.values);
        const auto residuals = solve_near(equations(multipliers), freedom, budget, moved);
        if (!residuals) return Lagrangian();
        bool are_signs_right = true;
        for (int i = 0; i < problem_.rows.size(); ++i) {
            if (has_right_sign(problem_.rows, i, moved[i])) continue;
            multipliers[i] = {};
            are_signs_right = false;
        }
        if (!are_signs_right) return std::nullopt;
        Lagrangian lagrangian(problem_, moved);
        for (std::size_t e = 0; e < columns_.size(); ++e) {
            lagrangian.set_slope(columns_[e], (*residuals)[e]);
        }
        grounds = {std::move(moved), columns_};
        return lagrangian;
    }

  private:
    static constexpr int kNone = -1;

    void choose(int j) {
        places_[j] = static_cast<int>(columns_.size());
        columns_.push_back(j);
    }

    [[nodiscard]] double value_of(int j) const {
        return problem_.ranges[j].clamp(point_.empty() ? 0 : point_[j]);
    }

    [[nodiscard]] bool is_at_an_end(int j) const {
        return value_of(j) == problem_.ranges[j].lower || value_of(j) == problem_.ranges[j].upper;
    }

    [[nodiscard]] bool is_vast(int j, double end) const { return is_vast_beside(end, value_of(j)); }

    [[nodiscard]] int vast_ends(int j) const {
        return (is_vast(j, problem_.ranges[j].lower) ? 1 : 0) +
               (is_vast(j, problem_.ranges[j].upper) ? 1 : 0);
    }

    [[nodiscard]] bool is_spoiling(const Lagrangian& lagrangian, int j) const {
        if (problem_.ranges[j].magnitude() <= kWideColumn) return false;
        const Ball slope = lagrangian.slope(j);
        return lagrangian.is_slight(j) &&
               ((slope.centre < slope.radius && is_vast(j, problem_.ranges[j].upper)) ||
                (slope.centre > -slope.radius && is_vast(j, problem_.ranges[j].lower)));
    }

    /// For each chosen column, its slope as a function of the multipliers that are not zero.
    [[nodiscard]] std::vector<Equation<Ball>> equations(std::span<const Ball> multipliers) const {
        std::vector<Equation<Ball>> slopes;
        slopes.reserve(columns_.size());
        for (const int j : columns_) {
            const double error = problem_.cost_errors.empty() ? 0 : problem_.cost_errors[j];
            slopes.push_back({.constant = {problem_.cost[j], error},
                              .rank = is_at_an_end(j) ? 2 : 2 - vast_ends(j)});
        }
        const auto entry = [&](int i, int j) -> Ball& {
            auto& entries = slopes[places_[j]].entries;
            if (entries.empty() || entries.back().first != i) entries.emplace_back(i, Ball());
            return entries.back().second;
        };
        const lp::Rows& rows = problem_.rows;
        const lp::Rows& errors = problem_.slope_errors;
        for (int i = 0; i < rows.size(); ++i) {
            if (multipliers[i].is_zero()) continue;
            for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
                const int j = rows.columns[k];
                if (places_[j] != kNone) entry(i, j).centre = -rows.values[k];
            }
            for (int k = errors.starts[i]; k < errors.starts[i + 1]; ++k) {
                const int j = errors.columns[k];
                if (places_[j] != kNone) entry(i, j).radius = errors.values[k];
            }
        }
        return slopes;
    }

    const InexactProblem& problem_;
    std::span<const double> point_;
    std::vector<int> columns_;
    std::vector<int> places_;  ///< Of each column in `columns_`.
};

/// Any multipliers give a bound, so those that could only harm it are left out.
std::vector<Ball> useful_multipliers(const lp::Rows& rows, std::span<const double> multipliers) {
    constexpr double kNoise = 1e-14;  // Relative to the largest.
    double largest = 0;
    for (const double y : multipliers) largest = std::max(largest, std::abs(y));
    std::vector<Ball> useful(multipliers.size());
    for (int i = 0; i < rows.size(); ++i) {
        const double y = multipliers[i];
        if (std::abs(y) > kNoise * largest && has_right_sign(rows, i, y)) useful[i] = y;
    }
    return useful;
}

}  // namespace

LagrangianBound lagrangian_bound(const InexactProblem& problem, std::span<const double> multipliers,
                                 std::span<const double> point) {
    constexpr int kMostCorrections = 6;
    if (std::ssize(multipliers) != problem.rows.size()) return {};
    std::vector<Ball> useful = useful_multipliers(problem.rows, multipliers);
    const Lagrangian plain(problem, useful);
    LagrangianBound best = plain.minimum(problem.ranges);
    Correction correction(problem, point);
    bool goes_on = correction.choose_columns(plain);
    if (goes_on) best.grounds.multipliers = useful;
    for (int round = 0; goes_on && round < kMostCorrections; ++round) {
        Grounds grounds;
        const std::optional<Lagrangian> corrected = correction.corrected(useful, grounds);
        if (!corrected) continue;
        if (corrected->is_void()) break;
        LagrangianBound bound = corrected->minimum(problem.ranges);
        bound.grounds = std::move(grounds);
        if (bound.value > best.value) best = std::move(bound);
        goes_on = correction.choose_columns(*corrected);
    }
    if (best.grounds.multipliers.empty()) best.grounds.multipliers = std::move(useful);
    return best;
}

}  // namespace rltasl
