#include "lp/simplex/markowitz.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace rltasl::lp {
namespace {

/// The least size that a pivot in this column may have.
double least_pivot(std::span<const Entry> column) {
    constexpr double kThreshold = 0.1;  // The usual trade of stability against fill.
    double largest = 0;
    for (const Entry& entry : column) largest = std::max(largest, std::abs(entry.value));
    return std::max(kThreshold * largest, kLeastFactorPivot);
}

template <typename Item, typename Iterator>
Item take_out(std::vector<Item>& items, Iterator place) {
    const Item item = std::exchange(*place, items.back());
    items.pop_back();
    return item;
}

/// Keeps the memory of the lines, as the next matrix is much like the last.
template <typename Line>
void clear_lines(std::vector<Line>& lines, int count) {
    if (std::ssize(lines) < count) lines.resize(count);
    for (int k = 0; k < count; ++k) lines[k].clear();
}

}  // namespace

void Markowitz::Buckets::reset(int line_count, int longest) {
    line_count_ = line_count;
    next_.assign(line_count + longest + 1, kEnd);
    previous_.resize(line_count);
}

void Markowitz::Buckets::insert(int line, std::size_t length) {
    previous_[line] = line_count_ + static_cast<int>(length);
    next_[line] = std::exchange(next_[previous_[line]], line);
    if (next_[line] != kEnd) previous_[next_[line]] = line;
}

void Markowitz::Buckets::erase(int line) {
    next_[previous_[line]] = next_[line];
    if (next_[line] != kEnd) previous_[next_[line]] = previous_[line];
}

void Markowitz::reset(int row_count, int column_count) {
    row_count_ = row_count;
    column_count_ = column_count;
    clear_lines(columns_, column_count);
    clear_lines(above_, column_count);
    clear_lines(rows_, row_count);
    pending_.assign(row_count, 0);
    pivots_.clear();
    operations_ = 0;
}

void Markowitz::add(int row, int column, double value) {
    columns_[column].push_back({row, value});
    rows_[row].push_back(column);
}

void Markowitz::eliminate(const Deadline& deadline) {
    // About a twentieth of a second. Stopping sooner would lose the basis, and its bound, for
    // nothing.
    constexpr double kShortElimination = 1e7;
    const int longest = std::max(row_count_, column_count_);
    row_buckets_.reset(row_count_, longest);
    column_buckets_.reset(column_count_, longest);
    for (int i = 0; i < row_count_; ++i) row_buckets_.insert(i, rows_[i].size());
    for (int j = 0; j < column_count_; ++j) column_buckets_.insert(j, columns_[j].size());
    while (const std::optional<Pivot> pivot = choose()) {
        if (operations_ > kShortElimination && deadline.reached()) {
            pivots_.clear();
            return;
        }
        pivot_on(*pivot);
    }
}

std::optional<Pivot> Markowitz::choose() {
    constexpr int kLinesToSearch = 3;  // Zlatev (1980) found that more hardly lessen the fill.
    std::optional<Pivot> best;
    std::size_t least_fill = std::numeric_limits<std::size_t>::max();
    const auto fill_of = [&](int i, int j) {
        return (rows_[i].size() - 1) * (columns_[j].size() - 1);
    };
    const auto consider = [&](const Entry& entry, int j, double least) {
        if (std::abs(entry.value) < least || fill_of(entry.index, j) >= least_fill) return;
        least_fill = fill_of(entry.index, j);
        best = {entry.index, j, entry.value};
    };
    const int longest = std::max(row_count_, column_count_) - static_cast<int>(pivots_.size());
    for (int length = 1, searched = 0; length <= longest; ++length) {
        const auto is_settled = [&] {
            const auto others = static_cast<std::size_t>(length - 1);
            operations_ += length;
            return best && (++searched >= kLinesToSearch || least_fill <= others * others);
        };
        for (int j = column_buckets_.first(length); j != Buckets::kEnd;
             j = column_buckets_.next(j)) {
            const double least = least_pivot(columns_[j]);
            for (const Entry& entry : columns_[j]) consider(entry, j, least);
            if (is_settled()) return best;
        }
        for (int i = row_buckets_.first(length); i != Buckets::kEnd; i = row_buckets_.next(i)) {
            for (const int j : rows_[i]) {
                if (fill_of(i, j) >= least_fill) continue;
                consider(*std::ranges::find(columns_[j], i, &Entry::index), j,
                         least_pivot(columns_[j]));
            }
            if (is_settled()) return best;
        }
    }
    return best;
}

void Markowitz::pivot_on(const Pivot& pivot) {
    pivots_.push_back(pivot);
    std::vector<Entry>& own = columns_[pivot.column];
    column_buckets_.erase(pivot.column);
    for (const Entry& entry : own) {
        row_buckets_.erase(entry.index);
        take_out(rows_[entry.index], std::ranges::find(rows_[entry.index], pivot.column));
    }
    take_out(own, std::ranges::find(own, pivot.row, &Entry::index));
    for (const int j : rows_[pivot.row]) {
        std::vector<Entry>& column = columns_[j];
        above_[j].push_back(take_out(column, std::ranges::find(column, pivot.row, &Entry::index)));
        subtract(pivot.column, above_[j].back().value / pivot.value, j);
        column_buckets_.erase(j);
        column_buckets_.insert(j, column.size());
    }
    for (const Entry& entry : own) row_buckets_.insert(entry.index, rows_[entry.index].size());
}

void Markowitz::subtract(int pivot_column, double factor, int column) {
    for (const auto& [i, value] : columns_[pivot_column]) pending_[i] = factor * value;
    for (auto& [i, value] : columns_[column]) value -= std::exchange(pending_[i], 0);
    for (const auto& [i, value] : columns_[pivot_column]) {
        if (pending_[i] != 0) add(i, column, -std::exchange(pending_[i], 0));
    }
    operations_ += static_cast<double>(columns_[pivot_column].size() + columns_[column].size());
}

}  // namespace rltasl::lp
