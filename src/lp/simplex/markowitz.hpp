#pragma once

#include <optional>
#include <vector>

#include "lp/simplex/sparse_matrix.hpp"
#include "support/deadline.hpp"

namespace rltasl::lp {

struct Pivot {
    int row;
    int column;
    double value;
};

/// In a scaled matrix, a smaller pivot counts as a sign that the matrix is singular.
constexpr double kLeastFactorPivot = 1e-10;

/// Sparse Gaussian elimination, with pivots that make little fill (Markowitz, 1957).
class Markowitz {
  public:
    /// Starts on a matrix of zeros.
    void reset(int row_count, int column_count);
    void add(int row, int column, double value);

    /// Finds as many pivots as the matrix has rank, or none if the deadline ends a long search.
    void eliminate(const Deadline& deadline);

    [[nodiscard]] const std::vector<Pivot>& pivots() const { return pivots_; }

    /// A column as it was when it got its pivot: in the rows pivoted earlier, and in the others.
    [[nodiscard]] std::span<const Entry> above(int column) const { return above_[column]; }
    [[nodiscard]] std::span<const Entry> below(int column) const { return columns_[column]; }

    /// Of the last elimination.
    [[nodiscard]] double operations() const { return operations_; }

  private:
    /// Lines in linked lists, by their number of entries.
    class Buckets {
      public:
        static constexpr int kEnd = -1;

        void reset(int line_count, int longest);
        void insert(int line, std::size_t length);
        void erase(int line);
        [[nodiscard]] int first(int length) const { return next_[line_count_ + length]; }
        [[nodiscard]] int next(int line) const { return next_[line]; }

      private:
        int line_count_ = 0;
        std::vector<int> next_;  ///< The lines, and then the head of each list.
        std::vector<int> previous_;
    };

    [[nodiscard]] std::optional<Pivot> choose();
    void pivot_on(const Pivot& pivot);
    void subtract(int pivot_column, double factor, int column);

    int row_count_ = 0;
    int column_count_ = 0;
    std::vector<std::vector<Entry>> columns_;
    std::vector<std::vector<Entry>> above_;
    std::vector<std::vector<int>> rows_;
    Buckets row_buckets_;
    Buckets column_buckets_;
    std::vector<Pivot> pivots_;
    std::vector<double> pending_;  ///< By row. Zero between calls of `subtract`.
    double operations_ = 0;
};

}  // namespace rltasl::lp
