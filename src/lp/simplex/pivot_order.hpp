#pragma once

#include <vector>

#include "lp/simplex/markowitz.hpp"

namespace rltasl::lp {

/// The pivots of some rows and columns of a matrix: first the singletons, which need no arithmetic
/// and are most of an LP's basis, and then those of the nucleus that is left.
class PivotOrder {
  public:
    /// `rows` and `columns` are the same matrix. Lines without a pivot are dependent, or in excess.
    /// If the deadline comes first, only the singletons have pivots.
    void find(const SparseMatrix& rows, const SparseMatrix& columns,
              std::span<const int> chosen_rows, std::span<const int> chosen_columns,
              const Deadline& deadline);

    [[nodiscard]] const std::vector<Pivot>& pivots() const { return pivots_; }

    /// Calls `visit(row, value)` for the column of pivot k, as it was when that was taken, without
    /// the pivot. The rows that were not chosen are among these.
    template <typename Visit>
    void for_each_entry(const SparseMatrix& columns, int k, Visit visit) const {
        const bool is_singleton = k < singleton_count_;
        for (const auto& [i, value] : columns[pivots_[k].column]) {
            if (is_singleton ? i != pivots_[k].row : row_counts_[i] == kOut) visit(i, value);
        }
        if (is_singleton) return;
        const int own = nucleus_.pivots()[k - singleton_count_].column;
        for (const auto& [i, value] : nucleus_.above(own)) visit(nucleus_rows_[i], value);
        for (const auto& [i, value] : nucleus_.below(own)) visit(nucleus_rows_[i], value);
    }

    [[nodiscard]] double operations() const { return nucleus_.operations(); }

  private:
    static constexpr int kOut = -1;

    /// Pivots on each line with one entry left, and so on for those that this leaves with one.
    template <typename Note>
    void peel(const SparseMatrix& lines, const SparseMatrix& crossing, std::span<const int> chosen,
              std::vector<int>& counts, std::vector<int>& crossing_counts, Note note);

    std::vector<Pivot> pivots_;
    int singleton_count_ = 0;
    std::vector<int> row_counts_;  ///< Of the entries that are left, or kOut.
    std::vector<int> column_counts_;
    std::vector<int> singletons_;
    Markowitz nucleus_;
    std::vector<int> nucleus_rows_;
    std::vector<int> nucleus_columns_;
};

}  // namespace rltasl::lp
