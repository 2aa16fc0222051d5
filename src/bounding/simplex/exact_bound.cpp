#include "bounding/simplex/exact_bound.hpp"

#include <algorithm>
#include <map>

#include "bounding/simplex/lagrangian.hpp"
#include "bounding/simplex/refinement.hpp"

namespace rltasl {
namespace {

/// The conditions on the multipliers under which no slope of the Lagrangian favours a vast end.
class DualFeasibility {
  public:
    /// `slope_signs` are those that each column's slope may have.
    DualFeasibility(const InexactProblem& problem, const TrueSlopes& true_slopes,
                    std::span<const double> multipliers, std::span<const Signs> slope_signs)
        : problem_(problem),
          true_slopes_(true_slopes),
          slope_signs_(slope_signs),
          slopes_(slope_signs.size()),
          doubts_(slope_signs.size()) {
        add_cost();
        for (int i = 0; i < problem.rows.size(); ++i) add_row(i, multipliers[i]);
    }

    /// Nothing if a number has overflowed.
    [[nodiscard]] std::optional<SignSystem> system() && {
        SignSystem system{.signs = std::move(signs_)};
        for (std::size_t j = 0; j < slopes_.size(); ++j) {
            const Signs signs = slope_signs_[j];
            if (signs.allow_all()) continue;
            if (doubts_[j].entries.empty() && doubts_[j].constant.is_zero()) {
                system.conditions.push_back({std::move(slopes_[j]), signs});
                continue;
            }
            if (!signs.may_be_negative)
                system.conditions.push_back({worst_slope(j, -1), {.may_be_positive = true}});
            if (!signs.may_be_positive)
                system.conditions.push_back({worst_slope(j, 1), {.may_be_negative = true}});
        }
        const auto is_finite = [](const SignCondition& condition) {
            return condition.form.constant.is_finite() &&
                   std::ranges::all_of(condition.form.entries,
                                       [](const auto& entry) { return entry.second.is_finite(); });
        };
        if (!watch_.is_exact() || !std::ranges::all_of(system.conditions, is_finite))
            return std::nullopt;
        return system;
    }

  private:
    [[nodiscard]] bool matters(int j) const { return !slope_signs_[j].allow_all(); }

    void add_cost() {
        const std::span<const double> errors = problem_.cost_errors;
        if (const auto exact = errors.empty() ? std::nullopt : true_slopes_(kCostRow)) {
            for (const auto& [j, slope] : *exact) slopes_[j].constant = slope;
            return;
        }
        for (std::size_t j = 0; j < slopes_.size(); ++j) {
            slopes_[j].constant = problem_.cost[j];
            if (!errors.empty()) doubts_[j].constant = errors[j];
        }
    }

    void add_row(int i, double multiplier) {
        const lp::Rows& rows = problem_.rows;
        const lp::Rows& errors = problem_.slope_errors;
        Signs& signs =
            signs_.emplace_back(Signs{std::isfinite(rows.upper[i]), std::isfinite(rows.lower[i])});
        if (!std::isfinite(problem_.row_errors[i])) signs = {};
        if (!signs.may_be_negative && !signs.may_be_positive) return;
        const bool is_rounded = std::any_of(errors.columns.begin() + errors.starts[i],
                                            errors.columns.begin() + errors.starts[i + 1],
                                            [&](int j) { return matters(j); });
        if (const auto exact = is_rounded ? true_slopes_(i) : std::nullopt) {
            for (const auto& [j, slope] : *exact) {
                if (matters(j)) slopes_[j].entries.emplace_back(i, -slope);
            }
            return;
        }
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
            const int j = rows.columns[k];
            if (matters(j) && rows.values[k] != 0)
                slopes_[j].entries.emplace_back(i, -rows.values[k]);
        }
        if (!is_rounded) return;
        // With one sign, the multiplier's magnitude is linear.
        if (signs.allow_all()) signs = {multiplier < 0, multiplier >= 0};
        for (int k = errors.starts[i]; k < errors.starts[i + 1]; ++k) {
            doubts_[errors.columns[k]].entries.emplace_back(
                i, signs.may_be_positive ? errors.values[k] : -errors.values[k]);
        }
    }

    /// The least (-1) or the greatest (+1) slope that the errors of a column's entries allow.
    [[nodiscard]] Equation<Number> worst_slope(std::size_t j, double sign) const {
        std::map<int, Number> sums(slopes_[j].entries.begin(), slopes_[j].entries.end());
        for (const auto& [i, error] : doubts_[j].entries) sums[i] = sums[i] + sign * error;
        return {{sums.begin(), sums.end()}, slopes_[j].constant + sign * doubts_[j].constant};
    }

    const InexactProblem& problem_;
    const TrueSlopes& true_slopes_;
    std::span<const Signs> slope_signs_;
    ExactnessWatch watch_;
    std::vector<Signs> signs_;
    std::vector<Equation<Number>> slopes_;
    std::vector<Equation<Number>> doubts_;  ///< How far each may be from the true slope.
};

}  // namespace

LagrangianBound exact_bound(const InexactProblem& problem, const TrueSlopes& true_slopes,
                            std::span<const double> multipliers, std::span<const double> point,
                            Allowance& allowance) {
    constexpr Work kWorkPerEntry = 0.1;  // To write the conditions, and for the two Lagrangians.
    if (std::ssize(multipliers) != problem.rows.size() ||
        !allowance.spend(kWorkPerEntry * std::ssize(problem.rows.values)))
        return {};
    Grounds grounds{.multipliers = std::vector<Ball>(multipliers.size())};
    for (int i = 0; i < problem.rows.size(); ++i) {
        if (has_right_sign(problem.rows, i, multipliers[i]))
            grounds.multipliers[i] = multipliers[i];
    }
    const Lagrangian plain(problem, grounds.multipliers);

    // Once a slope is known not to favour an end, the minimum is at the other, or anywhere.
    std::vector<Signs> slope_signs;
    std::vector<Interval> ranges(problem.ranges.begin(), problem.ranges.end());
    for (int j = 0; j < std::ssize(ranges); ++j) {
        const auto [lower, upper] = ranges[j];
        const double value = ranges[j].clamp(point.empty() ? 0 : point[j]);
        const auto may_favour = [&](double end) {
            return std::isfinite(end) && !(plain.is_slight(j) && is_vast_beside(end, value));
        };
        const Signs signs = slope_signs.emplace_back(Signs{may_favour(upper), may_favour(lower)});
        if (signs.allow_all()) continue;
        const double best = signs.may_be_positive ? lower : signs.may_be_negative ? upper : 0;
        ranges[j] = {best, best};
        if (plain.is_slight(j)) grounds.cancelled.push_back(j);
    }
    const std::optional<SignSystem> system =
        DualFeasibility(problem, true_slopes, multipliers, slope_signs).system();
    if (!system || system->conditions.empty()) return {};
    const std::optional<RationalVector> exact = solution_near(*system, multipliers, allowance);
    if (!exact) return {};
    for (int i = 0; i < problem.rows.size(); ++i) grounds.multipliers[i] = exact->ball(i);
    LagrangianBound bound = Lagrangian(problem, grounds.multipliers).minimum(ranges);
    bound.grounds = std::move(grounds);
    return bound;
}

}  // namespace rltasl
