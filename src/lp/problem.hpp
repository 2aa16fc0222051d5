#pragma once

#include <vector>

namespace rltasl::lp {

/// Rows lower ≤ a·x ≤ upper, stored one after another. A missing side is ±infinity.
struct Rows {
    std::vector<int> starts{0};  ///< Row i owns the entries from starts[i] up to starts[i + 1].
    std::vector<int> columns;
    std::vector<double> values;
    std::vector<double> lower;
    std::vector<double> upper;

    [[nodiscard]] int size() const { return static_cast<int>(lower.size()); }

    /// Adds an entry to the row being built, which must not yet have one in this column.
    void add_entry(int column, double value) {
        columns.push_back(column);
        values.push_back(value);
    }

    void finish_row(double row_lower, double row_upper) {
        starts.push_back(static_cast<int>(columns.size()));
        lower.push_back(row_lower);
        upper.push_back(row_upper);
    }

    /// Appends the rows of `other` from `first` up to `last`.
    void append(const Rows& other, int first, int last) {
        const auto copy = [](auto& to, const auto& from, int begin, int end) {
            to.insert(to.end(), from.begin() + begin, from.begin() + end);
        };
        const int shift = starts.back() - other.starts[first];
        copy(starts, other.starts, first + 1, last + 1);
        for (auto start = starts.end() - (last - first); start != starts.end(); ++start)
            *start += shift;
        copy(columns, other.columns, other.starts[first], other.starts[last]);
        copy(values, other.values, other.starts[first], other.starts[last]);
        copy(lower, other.lower, first, last);
        copy(upper, other.upper, first, last);
    }

    /// A copy of the rows from `first` on.
    [[nodiscard]] Rows from(int first) const {
        Rows tail;
        tail.append(*this, first, size());
        return tail;
    }

    /// Keeps the first `count` rows.
    void truncate(int count) {
        starts.resize(count + 1);
        columns.resize(starts.back());
        values.resize(starts.back());
        lower.resize(count);
        upper.resize(count);
    }
};

/// Minimise cost·x over the rows and lower ≤ x ≤ upper. Every number is either ±infinity (bounds
/// and sides only) or at most kLargestNumber in magnitude, and no range is empty.
struct Problem {
    std::vector<double> cost;
    std::vector<double> lower;
    std::vector<double> upper;
    Rows rows;

    [[nodiscard]] int column_count() const { return static_cast<int>(cost.size()); }
};

/// Engines abort on larger numbers, or take them for infinity.
constexpr double kLargestNumber = 1e18;

}  // namespace rltasl::lp
