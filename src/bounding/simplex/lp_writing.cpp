// How a CertifiedLp takes its columns, its objective and its rows, in numbers that suit an engine.

#include <algorithm>
#include <utility>

#include "bounding/simplex/certified_lp.hpp"
#include "exact/ball.hpp"
#include "support/tolerances.hpp"

namespace rltasl {
namespace {

/// Rows and costs are scaled down to this, for the sake of the engines' absolute tolerances.
constexpr double kLargestCoefficient = 1e6;

/// Scaling by a power of two is exact.
double power_of_two_near(double x) { return std::ldexp(1.0, std::ilogb(x)); }

/// The largest coefficient after the constant; infinite if any number is not finite.
double largest_coefficient(const CertifiedLp::Form& form) {
    double largest = 0;
    for (const double coefficient : form.coefficients.subspan(1)) {
        if (!std::isfinite(coefficient)) return kInfinity;
        largest = std::max(largest, std::abs(coefficient));
    }
    return std::isfinite(form.coefficients[0] + form.error) ? largest : kInfinity;
}

}  // namespace

Interval CertifiedLp::for_engine(Interval range) {
    constexpr double kLimit = lp::kLargestNumber / 1e3;
    return {range.lower < -kLimit ? -kInfinity : std::min(range.lower, kLimit),
            range.upper > kLimit ? kInfinity : std::max(range.upper, -kLimit)};
}

void CertifiedLp::reset(std::vector<Interval> ranges) {
    ranges_ = std::move(ranges);
    has_wide_column_ = std::ranges::any_of(
        ranges_, [](Interval range) { return range.magnitude() > kWideColumn; });
    problem_.cost.assign(ranges_.size(), 0);
    problem_.lower.clear();
    problem_.upper.clear();
    for (const Interval range : ranges_) {
        problem_.lower.push_back(for_engine(range).lower);
        problem_.upper.push_back(for_engine(range).upper);
    }
    problem_.rows.truncate(0);
    row_errors_.clear();
    slope_errors_.truncate(0);
    cost_errors_.clear();
    row_scales_.clear();
    leeways_.clear();
    big_m_rows_.clear();
    loaded_rows_ = kNotLoaded;
}

void CertifiedLp::withhold_range(ColumnId column) {
    problem_.lower[index(column) - 1] = -kInfinity;
    problem_.upper[index(column) - 1] = kInfinity;
    if (loaded_rows_ != kNotLoaded)
        engine_->set_column_bounds(index(column) - 1, -kInfinity, kInfinity);
}

void CertifiedLp::tighten_range(ColumnId column, Interval range) {
    const int j = index(column) - 1;
    ranges_[j] = range;
    problem_.lower[j] = for_engine(range).lower;
    problem_.upper[j] = for_engine(range).upper;
    if (loaded_rows_ != kNotLoaded) {
        engine_->set_column_bounds(j, problem_.lower[j], problem_.upper[j]);
    }
}

template <typename Keep>
double CertifiedLp::split_errors(const Form& form, Keep keep) const {
    double error = form.error;
    for (std::size_t k = 0; k < form.slope_errors.size(); ++k) {
        if (form.slope_errors[k] == 0) continue;
        const double magnitude = k == 0 ? 1 : range(form.columns[k]).magnitude();
        if (magnitude > kWideColumn) {
            keep(index(form.columns[k]) - 1, form.slope_errors[k]);
        } else {
            error = round_up(error + round_up(form.slope_errors[k] * magnitude));
        }
    }
    return error;
}

void CertifiedLp::set_objective(const Form& objective) {
    std::ranges::fill(problem_.cost, 0);
    cost_errors_.clear();
    const double largest = largest_coefficient(objective);
    cost_scale_ = 1;
    constant_ = -kInfinity;
    if (std::isfinite(largest)) {
        if (largest > 0) {
            cost_scale_ =
                power_of_two_near(largest / std::clamp(largest, 1.0, kLargestCoefficient));
        }
        const double error = split_errors(objective, [&](int j, double slope_error) {
            cost_errors_.resize(ranges_.size());
            cost_errors_[j] = slope_error / cost_scale_;
        });
        constant_ = round_down(objective.coefficients[0] - error);
        for (std::size_t k = 1; k < objective.columns.size(); ++k) {
            problem_.cost[index(objective.columns[k]) - 1] =
                objective.coefficients[k] / cost_scale_;
        }
    }
    if (loaded_rows_ != kNotLoaded) engine_->set_cost(problem_.cost);
}

bool CertifiedLp::finds_big_ms_in_the_way(const CertifiedSolution& solution) {
    if (solution.claim != lp::Outcome::kOptimal || solution.point.empty() || race_.is_rough())
        return false;
    const lp::Rows& rows = problem_.rows;
    const auto is_violated = [&](int i) {
        constexpr double kTolerance = 1e-6;  // Of the other terms: ten times the engines'.
        long double activity = 0;
        double size = 0;
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
            const Interval range = ranges_[rows.columns[k]];
            const long double entry = rows.values[k];
            activity += entry * range.clamp(solution.point.items()[rows.columns[k] + 1]);
            if (!range.is_point()) size = std::max(size, std::abs(rows.values[k]));
        }
        return std::max(rows.lower[i] - activity, activity - rows.upper[i]) > kTolerance * size;
    };
    if (std::ranges::none_of(big_m_rows_, is_violated)) return false;
    moves_big_ms_ = true;
    return true;
}

/// A fixed column with at least this coefficient can hide the row's other terms.
double CertifiedLp::least_big_m(const Form& form) const {
    constexpr double kBig = 1e4;  // Below it, a tolerance of 1e-7 leaves the others three digits.
    double largest = 0;
    for (std::size_t k = 1; k < form.columns.size(); ++k) {
        if (!range(form.columns[k]).is_point())
            largest = std::max(largest, std::abs(form.coefficients[k]));
    }
    return largest > 0 ? kBig * largest : kInfinity;
}

void CertifiedLp::add_row(const Form& form, Interval sides, double divisor, double leeway) {
    double largest = largest_coefficient(form);
    if (std::isinf(largest)) {  // A row that overflows says nothing.
        problem_.rows.finish_row(-kInfinity, kInfinity);
        row_errors_.push_back(0);
        slope_errors_.finish_row(0, 0);
        row_scales_.push_back(1);
        leeways_.push_back(0);
        return;
    }
    double big_m = least_big_m(form);
    if (largest >= big_m && !moves_big_ms_) {
        big_m_rows_.push_back(problem_.rows.size());
        big_m = kInfinity;
    }
    const auto is_big_m = [&](std::size_t k) {
        return std::abs(form.coefficients[k]) >= big_m && range(form.columns[k]).is_point();
    };
    Ball constant = form.coefficients[0];
    if (largest >= big_m) {
        largest = 0;
        for (std::size_t k = 1; k < form.columns.size(); ++k) {
            if (is_big_m(k)) {
                constant = constant + Ball(form.coefficients[k]) * range(form.columns[k]).lower;
            } else {
                largest = std::max(largest, std::abs(form.coefficients[k]));
            }
        }
    }
    const double scale = 1 / power_of_two_near(std::max(divisor, largest / kLargestCoefficient));
    double error = split_errors(
        form, [&](int j, double slope_error) { slope_errors_.add_entry(j, slope_error * scale); });
    slope_errors_.finish_row(0, 0);
    for (std::size_t k = 1; k < form.columns.size(); ++k) {
        if (is_big_m(k)) continue;
        const double coefficient = form.coefficients[k];
        // Tiny entries upset an engine's scaling, and the error absorbs them.
        constexpr double kNegligible = 1e-13;
        const double effect = times(std::abs(coefficient), range(form.columns[k]).magnitude());
        if (std::abs(coefficient) <= kNegligible * std::max(largest, 1.0) &&
            effect * scale <= kNegligible) {
            error += effect;
        } else {
            problem_.rows.add_entry(index(form.columns[k]) - 1, coefficient * scale);
        }
    }
    const double offset = constant.nearest();
    error += (constant - offset).enclosure().magnitude();
    Interval moved = for_engine({(sides.lower - offset) * scale, (sides.upper - offset) * scale});
    // A vast side is rounded outward, lest its error weaken what the other side proves.
    const auto charge = [&](double& side, double outer) {
        if (std::abs(side) <= kWideColumn || moved.is_point()) return kEpsilon * std::abs(side);
        if (std::isfinite(side)) side = outer;
        return 0.0;
    };
    const double lower_error = charge(moved.lower, round_down(moved.lower));
    const double upper_error = charge(moved.upper, round_up(moved.upper));
    problem_.rows.finish_row(moved.lower, moved.upper);
    row_errors_.push_back(error * scale + std::max(lower_error, upper_error));
    row_scales_.push_back(scale);
    leeways_.push_back(leeway * scale);
}

}  // namespace rltasl
