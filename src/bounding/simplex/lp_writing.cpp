// How a SafeLp takes its columns, its objective and its rows, in numbers that suit an engine.

#include <algorithm>
#include <utility>

#include "bounding/simplex/safe_lp.hpp"
#include "exact/ball.hpp"
#include "support/tolerances.hpp"

namespace rltasl {
namespace {

/// Rows and costs are scaled down to this, for the sake of the engines' absolute tolerances.
constexpr double kLargestCoefficient = 1e6;

/// A fixed column whose coefficient is so many times those of all that vary can hide them. Below
/// it, a tolerance of 1e-7 leaves them three digits.
constexpr double kBigM = 1e4;

/// Scaling by a power of two is exact.
double power_of_two_near(double x) { return std::ldexp(1.0, std::ilogb(x)); }

/// The largest coefficient after the constant; infinite if any number is not finite.
double largest_coefficient(const SafeLp::Form& form) {
    double largest = 0;
    for (const double coefficient : form.coefficients.subspan(1)) {
        if (!std::isfinite(coefficient)) return kInfinity;
        largest = std::max(largest, std::abs(coefficient));
    }
    return std::isfinite(form.coefficients[0] + form.error) ? largest : kInfinity;
}

}  // namespace

Interval SafeLp::for_engine(Interval range) {
    constexpr double kLimit = lp::kLargestNumber / 1e3;
    return {range.lower < -kLimit ? -kInfinity : std::min(range.lower, kLimit),
            range.upper > kLimit ? kInfinity : std::max(range.upper, -kLimit)};
}

void SafeLp::reset(int column_count) {
    ranges_.assign(column_count, {});
    magnitudes_.assign(column_count, kInfinity);
    wide_columns_ = column_count;
    problem_.cost.assign(column_count, 0);
    problem_.lower.assign(column_count, -kInfinity);
    problem_.upper.assign(column_count, kInfinity);
    problem_.rows.truncate(0);
    row_errors_.clear();
    slope_errors_.truncate(0);
    notes_.clear();
    is_widened_ = false;
    loaded_rows_ = kNotLoaded;
}

void SafeLp::set_range(ColumnId column, Interval range) {
    const auto is_wide = [](Interval own) { return own.magnitude() > kWideColumn ? 1 : 0; };
    const int j = index(column) - 1;
    wide_columns_ += is_wide(range) - is_wide(ranges_[j]);
    ranges_[j] = range;
    tell_range(j, for_engine(range));
}

void SafeLp::tell_range(int j, Interval range) {
    problem_.lower[j] = range.lower;
    problem_.upper[j] = range.upper;
    if (loaded_rows_ != kNotLoaded) engine_->set_column_bounds(j, range.lower, range.upper);
}

bool SafeLp::have_same_entries(int i, int other) const {
    const lp::Rows& rows = problem_.rows;
    const auto part = [&](const auto& numbers, int row) {
        return std::span(numbers).first(rows.starts[row + 1]).subspan(rows.starts[row]);
    };
    return i == other || (std::ranges::equal(part(rows.values, i), part(rows.values, other)) &&
                          std::ranges::equal(part(rows.columns, i), part(rows.columns, other)));
}

void SafeLp::arrange_rows(std::span<const Placement> placements) {
    constexpr Work kWorkPerLine = 0.02;  // For the passes of a node over the columns and rows.
    work_ += kWorkPerLine * static_cast<double>(ranges_.size() + placements.size());
    origins_.clear();
    bool is_in_order = std::ssize(placements) == problem_.rows.size();
    for (const auto [row, forerunner] : placements) {
        is_in_order &= row == std::ssize(origins_);
        const bool is_known = forerunner != lp::kNewRow && forerunner < loaded_rows_ &&
                              have_same_entries(row, forerunner);
        origins_.push_back(is_known ? forerunner : lp::kNewRow);
    }
    if (!is_in_order) {
        std::swap(problem_.rows, spare_rows_);
        std::swap(slope_errors_, spare_slope_errors_);
        std::swap(row_errors_, spare_errors_);
        std::swap(notes_, spare_notes_);
        problem_.rows.truncate(0);
        slope_errors_.truncate(0);
        row_errors_.clear();
        notes_.clear();
    }
    for (auto next = placements.begin(); !is_in_order && next != placements.end();) {
        const int first = next->row;
        int last = first;
        for (; next != placements.end() && next->row == last; ++next) ++last;
        problem_.rows.append(spare_rows_, first, last);
        slope_errors_.append(spare_slope_errors_, first, last);
        row_errors_.insert(row_errors_.end(), spare_errors_.begin() + first,
                           spare_errors_.begin() + last);
        notes_.insert(notes_.end(), spare_notes_.begin() + first, spare_notes_.begin() + last);
    }
    if (loaded_rows_ == kNotLoaded) return;
    engine_->reload(problem_, origins_);
    loaded_rows_ = problem_.rows.size();
}

template <typename Keep>
double SafeLp::split_errors(const Form& form, Keep keep) const {
    double error = form.error;
    for (std::size_t k = 0; k < form.slope_errors.size(); ++k) {
        if (form.slope_errors[k] == 0) continue;
        const double size = magnitude(form.columns[k]);
        if (size > kWideColumn) {
            keep(index(form.columns[k]) - 1, form.slope_errors[k]);
        } else {
            error = round_up(error + round_up(form.slope_errors[k] * size));
        }
    }
    return error;
}

void SafeLp::set_objective(const Form& objective) {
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

bool SafeLp::finds_big_ms_in_the_way(const SafeSolution& solution) {
    if (moves_big_ms_ || solution.claim != lp::Outcome::kOptimal || solution.point.empty() ||
        race_.is_rough())
        return false;
    const lp::Rows& rows = problem_.rows;
    const auto is_violated = [&](int i) {
        constexpr double kTolerance = 1e-6;  // Of the other terms: ten times the engines'.
        if (!notes_[i].may_hold_big_m) return false;
        long double activity = 0;
        double size = 0;
        double largest = 0;
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
            const Interval range = ranges_[rows.columns[k]];
            const long double entry = rows.values[k];
            activity += entry * range.clamp(solution.point.items()[rows.columns[k] + 1]);
            if (!range.is_point()) size = std::max(size, std::abs(rows.values[k]));
            largest = std::max(largest, std::abs(rows.values[k]));
        }
        return size > 0 && largest >= kBigM * size &&
               std::max(rows.lower[i] - activity, activity - rows.upper[i]) > kTolerance * size;
    };
    for (int i = 0; i < rows.size() && !moves_big_ms_; ++i) moves_big_ms_ = is_violated(i);
    return moves_big_ms_;
}

void SafeLp::add_row(const Form& form, Interval sides, double divisor, double leeway) {
    double largest = largest_coefficient(form);
    if (std::isinf(largest)) {  // A row that overflows says nothing.
        problem_.rows.finish_row(-kInfinity, kInfinity);
        row_errors_.push_back(0);
        slope_errors_.finish_row(0, 0);
        notes_.push_back({.depends_on_ranges = true});
        return;
    }
    double smallest = kInfinity;
    double largest_free = 0;
    for (std::size_t k = 1; k < form.columns.size(); ++k) {
        const double size = std::abs(form.coefficients[k]);
        if (size > 0) smallest = std::min(smallest, size);
        if (moves_big_ms_ && !range(form.columns[k]).is_point())
            largest_free = std::max(largest_free, size);
    }
    RowNotes notes{.depends_on_ranges = form.depends_on_ranges,
                   .may_hold_big_m = largest >= kBigM * smallest};
    const double big_m = largest_free > 0 ? kBigM * largest_free : kInfinity;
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
        const double size = std::abs(coefficient);
        if (size <= kNegligible * std::max(largest, 1.0)) {
            const double effect = times(size, magnitude(form.columns[k]));
            if (effect * scale <= kNegligible) {
                error += effect;
                notes.depends_on_ranges |= size > 0;
                continue;
            }
        }
        problem_.rows.add_entry(index(form.columns[k]) - 1, coefficient * scale);
    }
    const double offset = constant.nearest();
    if (big_m < kInfinity) error += (constant - offset).enclosure().magnitude();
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
    notes.scale = scale;
    notes.leeway = leeway * scale;
    notes_.push_back(notes);
    constexpr Work kWorkPerRow = 0.1;
    constexpr Work kWorkPerEntry = 0.02;  // With the rewriting of the form.
    work_ += kWorkPerRow + kWorkPerEntry * static_cast<double>(form.columns.size());
}

}  // namespace rltasl
