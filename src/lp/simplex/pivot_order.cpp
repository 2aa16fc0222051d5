#include "lp/simplex/pivot_order.hpp"

#include <algorithm>
#include <cmath>

namespace rltasl::lp {

template <typename Note>
void PivotOrder::peel(const SparseMatrix& lines, const SparseMatrix& crossing,
                      std::span<const int> chosen, std::vector<int>& counts,
                      std::vector<int>& crossing_counts, Note note) {
    const auto is_left = [&](const Entry& entry) { return crossing_counts[entry.index] != kOut; };
    singletons_.clear();
    for (const int line : chosen) {
        if (counts[line] == kOut) continue;
        counts[line] = static_cast<int>(std::ranges::count_if(lines[line], is_left));
        if (counts[line] == 1) singletons_.push_back(line);
    }
    for (std::size_t next = 0; next < singletons_.size(); ++next) {  // The list grows meanwhile.
        const int line = singletons_[next];
        if (counts[line] != 1) continue;
        const std::span<const Entry> entries = lines[line];
        const Entry pivot = *std::ranges::find_if(entries, is_left);
        if (std::abs(pivot.value) < kLeastFactorPivot) continue;
        note(line, pivot);
        counts[line] = crossing_counts[pivot.index] = kOut;
        for (const Entry& other : crossing[pivot.index]) {
            if (counts[other.index] != kOut && --counts[other.index] == 1)
                singletons_.push_back(other.index);
        }
    }
}

void PivotOrder::find(const SparseMatrix& rows, const SparseMatrix& columns,
                      std::span<const int> chosen_rows, std::span<const int> chosen_columns,
                      const Deadline& deadline) {
    row_counts_.assign(rows.size(), kOut);
    column_counts_.assign(columns.size(), kOut);
    for (const int i : chosen_rows) row_counts_[i] = 0;
    for (const int j : chosen_columns) column_counts_[j] = 0;
    pivots_.clear();
    peel(columns, rows, chosen_columns, column_counts_, row_counts_, [&](int j, Entry entry) {
        pivots_.push_back({entry.index, j, entry.value});
    });
    peel(rows, columns, chosen_rows, row_counts_, column_counts_, [&](int i, Entry entry) {
        pivots_.push_back({i, entry.index, entry.value});
    });
    singleton_count_ = static_cast<int>(pivots_.size());

    // From here on, a line that is left has its number in the nucleus in place of its count.
    const auto renumber = [](std::span<const int> chosen, std::vector<int>& counts,
                             std::vector<int>& left) {
        left.clear();
        for (const int line : chosen) {
            if (counts[line] == kOut) continue;
            counts[line] = static_cast<int>(left.size());
            left.push_back(line);
        }
        return static_cast<int>(left.size());
    };
    nucleus_.reset(renumber(chosen_rows, row_counts_, nucleus_rows_),
                   renumber(chosen_columns, column_counts_, nucleus_columns_));
    for (const int j : nucleus_columns_) {
        for (const auto& [i, value] : columns[j]) {
            if (row_counts_[i] != kOut) nucleus_.add(row_counts_[i], column_counts_[j], value);
        }
    }
    nucleus_.eliminate(deadline);
    for (const auto& [i, j, value] : nucleus_.pivots())
        pivots_.push_back({nucleus_rows_[i], nucleus_columns_[j], value});
    if (nucleus_.pivots().empty() || nucleus_.pivots().size() == nucleus_rows_.size()) return;

    // The elimination has changed rows that got no pivot, so it is done again without them.
    std::vector<int> kept_rows;
    std::vector<int> kept_columns;
    for (const Pivot& pivot : pivots_) {
        kept_rows.push_back(pivot.row);
        kept_columns.push_back(pivot.column);
    }
    find(rows, columns, kept_rows, kept_columns, deadline);
}

}  // namespace rltasl::lp
