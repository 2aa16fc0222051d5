#include "lp/simplex/working_lp.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rltasl::lp {

void WorkingLp::load(const Problem& problem) {
    problem_ = problem;
    column_places_.assign(problem.column_count(), kHidden);
    row_places_.assign(problem.rows.size(), kUnseen);
    needed_at_.resize(problem.rows.size());  // Successive problems mostly start with the same rows.
    shown_rows_.clear();
    start_afresh({});
}

void WorkingLp::replace_rows(const Rows& rows, std::span<const int> origins) {
    problem_.rows = rows;
    std::swap(row_places_, former_places_);
    row_places_.assign(rows.size(), kUnseen);
    former_needs_ = needed_at_;
    needed_at_.resize(rows.size());
    for (ShownRow& shown : shown_rows_) shown.row = kDeleted;
    for (int i = 0; i < rows.size(); ++i) {
        if (origins[i] == kNewRow) continue;
        needed_at_[i] = former_needs_[origins[i]];
        row_places_[i] = std::exchange(former_places_[origins[i]], kUnseen);
        if (row_places_[i] >= 0) shown_rows_[row_places_[i]].row = i;
    }
    clutter_ += std::ranges::count_if(former_places_, [](int place) { return place >= 0; });
    set_basis({});
}

void WorkingLp::append_rows(const Rows& rows, int first) {
    problem_.rows.append(rows, first, rows.size());
    row_places_.resize(problem_.rows.size(), has_start_ ? kUnseen : kWanted);
    needed_at_.resize(problem_.rows.size());
}

void WorkingLp::set_column_bounds(int column, double lower, double upper) {
    if (lower == problem_.lower[column] && upper == problem_.upper[column]) return;
    problem_.lower[column] = lower;
    problem_.upper[column] = upper;
    must_rebuild_ |= column_places_[column] == kHidden;
    if (must_rebuild_) return;
    vertex_.lp.set_bounds(column_places_[column], lower, upper);
    clutter_ += lower == upper ? 1 : 0;
}

void WorkingLp::set_cost(std::span<const double> cost) {
    hidden_cost_ = 0;
    for (int j = 0; j < problem_.column_count(); ++j) {
        problem_.cost[j] = cost[j];
        if (const int place = column_places_[j]; place == kHidden) {
            hidden_cost_ += cost[j] * problem_.lower[j];
        } else {
            vertex_.lp.cost[place] = cost[j] * vertex_.lp.units[place];
        }
    }
}

Basis WorkingLp::basis() const {
    if (has_start_) {
        Basis basis = start_;
        if (!basis.columns.empty()) basis.rows.resize(problem_.rows.size(), BasisStatus::kBasic);
        return basis;
    }
    Basis basis{std::vector(problem_.column_count(), BasisStatus::kAtLower),
                std::vector(problem_.rows.size(), BasisStatus::kBasic),
                std::vector<float>(problem_.column_count()),
                std::vector<float>(problem_.rows.size())};
    int v = 0;
    const auto take = [&](BasisStatus& status, float& weight) {
        const double unit = vertex_.lp.units[v];
        status = vertex_.statuses[v];
        weight = static_cast<float>(vertex_.edge_weights[v] * unit * unit);
    };
    for (const int j : shown_columns_) {
        take(basis.columns[j], basis.column_weights[j]);
        ++v;
    }
    for (const auto& [i, hidden_part] : shown_rows_) {
        if (i != kDeleted) take(basis.rows[i], basis.row_weights[i]);
        ++v;
    }
    return basis;
}

void WorkingLp::set_basis(const Basis& basis) {
    start_ = basis;
    has_start_ = true;
}

void WorkingLp::start_afresh(const Basis& basis) {
    set_basis(basis);
    must_rebuild_ = true;
}

void WorkingLp::catch_up(const Deadline& deadline) {
    if (has_start_) {
        ++starts_;
        must_rebuild_ |= start_.columns.empty();
        start_.columns.resize(problem_.column_count(), BasisStatus::kAtLower);
        start_.rows.resize(problem_.rows.size(), BasisStatus::kBasic);
    }
    if (must_rebuild_ || !update(deadline)) rebuild(deadline);
    has_start_ = must_rebuild_ = false;
}

/// Returns false if that would cost more than building the vertex again.
bool WorkingLp::update(const Deadline& deadline) {
    // An update takes two sparse solves, and slows each later one. On public models, a third or
    // thrice as many were no quicker.
    constexpr int kRowsPerUpdate = 30;
    constexpr int kFewUpdates = 2;
    constexpr double kMostClutter = 0.3;  // Of the variables. Each step pays for those in vain.
    ScaledLp& lp = vertex_.lp;
    if (static_cast<double>(clutter_) > kMostClutter * lp.variable_count()) return false;
    for (int j = 0; has_start_ && j < problem_.column_count(); ++j) {
        if (column_places_[j] == kHidden && start_.columns[j] == BasisStatus::kBasic) return false;
    }
    wanted_.clear();
    for (int i = 0; i < problem_.rows.size(); ++i) {
        if (row_places_[i] < 0 && must_show(i)) wanted_.push_back(i);
    }
    const int updates =
        std::min(kFewUpdates + lp.rows.size() / kRowsPerUpdate, vertex_.factors().updates_left()) -
        static_cast<int>(wanted_.size());
    if (updates < 0 && has_start_) return false;
    for (const int i : wanted_) show_row(i);
    if (updates < 0) {
        vertex_.extend();
        vertex_.factorise(deadline);
        return true;
    }
    vertex_.extend_factors();
    if (!has_start_) return true;
    for (int place = 0; place < lp.rows.size(); ++place) {
        const auto [lower, upper] = sides_of(shown_rows_[place]);
        lp.set_bounds(lp.column_count() + place, lower, upper);
    }
    take_start();
    if (!vertex_.update_factors(updates)) vertex_.factorise(deadline);
    return true;
}

/// Only basic rows and nonbasic columns are hidden, so that the basis stays one.
void WorkingLp::rebuild(const Deadline& deadline) {
    if (!has_start_) set_basis(basis());
    vertex_.clear();
    show_columns();
    // No more rows than columns can be needed at a vertex, so a large excess is mostly idle.
    constexpr std::size_t kLeastExcess = 50;
    wanted_.clear();
    for (int i = 0; i < problem_.rows.size(); ++i) {
        const bool is_needed = row_places_[i] == kWanted || start_.rows[i] != BasisStatus::kBasic;
        if (is_needed) needed_at_[i] = starts_;
        if (is_needed || !is_implied(i)) wanted_.push_back(i);
        row_places_[i] = kHidden;
    }
    has_many_rows_ = wanted_.size() > shown_columns_.size() + kLeastExcess;
    shown_rows_.clear();
    for (const int i : wanted_) {
        if (!is_idle(i)) show_row(i);
    }
    vertex_.extend();
    vertex_.charge(problem_.rows.values.size() + vertex_.lp.rows.entries.size());
    take_start();
    vertex_.factorise(deadline);
    clutter_ = 0;
}

void WorkingLp::show_columns() {
    shown_columns_.clear();
    hidden_cost_ = 0;
    for (int j = 0; j < problem_.column_count(); ++j) {
        if (problem_.lower[j] == problem_.upper[j] && start_.columns[j] != BasisStatus::kBasic) {
            column_places_[j] = kHidden;
            hidden_cost_ += problem_.cost[j] * problem_.lower[j];
        } else {
            column_places_[j] = static_cast<int>(shown_columns_.size());
            shown_columns_.push_back(j);
            vertex_.lp.add_column(problem_.lower[j], problem_.upper[j], problem_.cost[j]);
        }
    }
}

/// For a row that the vertex lacks.
bool WorkingLp::must_show(int i) {
    int& place = row_places_[i];
    if (place == kWanted || (has_start_ && start_.rows[i] != BasisStatus::kBasic)) {
        needed_at_[i] = starts_;
        return true;
    }
    return std::exchange(place, kHidden) == kUnseen && !is_idle(i) && !is_implied(i);
}

bool WorkingLp::is_idle(int i) const {
    constexpr int kRecentStarts = 20;  // About a plunge, in which the same rows tend to bind.
    const bool is_recent = needed_at_[i] > 0 && starts_ - needed_at_[i] < kRecentStarts;
    return has_many_rows_ && !is_recent && problem_.rows.lower[i] < problem_.rows.upper[i];
}

bool WorkingLp::is_implied(int i) const {
    constexpr double kHair = 1e-9;  // A hundredth of what the simplex method lets pass anyway.
    const Rows& rows = problem_.rows;
    double least = 0;
    double most = 0;
    for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
        const double at_lower = rows.values[k] * problem_.lower[rows.columns[k]];
        const double at_upper = rows.values[k] * problem_.upper[rows.columns[k]];
        least += std::min(at_lower, at_upper);
        most += std::max(at_lower, at_upper);
    }
    return least >= rows.lower[i] - kHair && most <= rows.upper[i] + kHair;
}

void WorkingLp::show_row(int i) {
    const Rows& rows = problem_.rows;
    ShownRow shown{i, 0};
    for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
        const int j = rows.columns[k];
        if (column_places_[j] == kHidden) {
            shown.hidden_part += rows.values[k] * problem_.lower[j];
        } else {
            vertex_.lp.add_entry(column_places_[j], rows.values[k]);
        }
    }
    const auto [lower, upper] = sides_of(shown);
    vertex_.lp.finish_row(lower, upper);
    row_places_[i] = static_cast<int>(shown_rows_.size());
    shown_rows_.push_back(shown);
}

std::pair<double, double> WorkingLp::sides_of(const ShownRow& shown) const {
    constexpr double kNoSide = std::numeric_limits<double>::infinity();
    if (shown.row == kDeleted) return {-kNoSide, kNoSide};
    const auto moved = [&](double side) {
        return std::isinf(side)
                   ? side
                   : std::clamp(side - shown.hidden_part, -kLargestNumber, kLargestNumber);
    };
    return {moved(problem_.rows.lower[shown.row]), moved(problem_.rows.upper[shown.row])};
}

/// Gives the vertex the statuses and the weights of the start, but not yet its factors.
void WorkingLp::take_start() {
    int v = 0;
    const auto take = [&](BasisStatus status, const std::vector<float>& weights, std::size_t k) {
        const double unit = vertex_.lp.units[v];
        const bool is_known = k < weights.size() && weights[k] > 0;
        vertex_.statuses[v] = status;
        vertex_.edge_weights[v++] = is_known ? weights[k] / (unit * unit) : 1;
    };
    for (const int j : shown_columns_) take(start_.columns[j], start_.column_weights, j);
    for (const auto& [i, hidden_part] : shown_rows_) {
        const BasisStatus status = i == kDeleted ? BasisStatus::kBasic : start_.rows[i];
        if (status != BasisStatus::kBasic) needed_at_[i] = starts_;
        take(status, start_.row_weights, i);
    }
}

/// Multipliers that prove any other outcome hold without the hidden rows.
bool WorkingLp::asks_for_rows(Outcome outcome) {
    constexpr double kTolerance = 1e-7;  // The simplex method's own.
    point_ = problem_.lower;
    for (std::size_t v = 0; v < shown_columns_.size(); ++v)
        point_[shown_columns_[v]] = vertex_.values[v] * vertex_.lp.units[v];
    if (outcome != Outcome::kOptimal && outcome != Outcome::kUnbounded) return false;

    const Rows& rows = problem_.rows;
    std::vector<std::pair<double, int>> violated;
    std::size_t visits = 0;
    for (int i = 0; i < rows.size(); ++i) {
        if (row_places_[i] != kHidden) continue;
        double value = 0;
        double squares = 0;
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
            value += rows.values[k] * point_[rows.columns[k]];
            squares += rows.values[k] * rows.values[k];
        }
        visits += rows.starts[i + 1] - rows.starts[i];
        const double excess = std::max(rows.lower[i] - value, value - rows.upper[i]);
        if (outcome == Outcome::kUnbounded) {
            violated.emplace_back(0, i);
        } else if (excess > kTolerance) {
            violated.emplace_back(-excess / std::sqrt(squares), i);
        }
    }
    vertex_.charge(visits / 2);
    if (outcome == Outcome::kOptimal) {  // No more of them can bind than there are columns.
        std::ranges::sort(violated);
        violated.resize(std::min(violated.size(), shown_columns_.size() + 1));
    }
    for (const auto& [depth, i] : violated) row_places_[i] = kWanted;
    return !violated.empty();
}

}  // namespace rltasl::lp
