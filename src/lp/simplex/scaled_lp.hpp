#pragma once

#include <span>
#include <vector>

#include "lp/simplex/sparse_matrix.hpp"

namespace rltasl::lp {

/// A problem as A·x − s = 0 with bounds on x and s, and with entries near 1. Its variables are the
/// columns x and then the rows' activities s. Each is measured in a unit that is a power of two.
struct ScaledLp {
    SparseMatrix rows;
    SparseMatrix columns;  ///< Of the rows up to the last `transpose`.

    // For each variable.
    std::vector<double> units;
    std::vector<double> lower;
    std::vector<double> upper;
    std::vector<double> cost;

    [[nodiscard]] int column_count() const { return variable_count() - rows.size(); }
    [[nodiscard]] int variable_count() const { return static_cast<int>(units.size()); }

    void clear();

    // These take unscaled numbers. All columns come before the first row.
    void add_column(double column_lower, double column_upper, double column_cost);
    void add_entry(int column, double value) {
        if (value != 0) rows.add(column, value * units[column]);
    }
    void finish_row(double row_lower, double row_upper);
    void set_bounds(int variable, double unscaled_lower, double unscaled_upper) {
        const double scale = 1 / units[variable];
        lower[variable] = unscaled_lower * scale;
        upper[variable] = unscaled_upper * scale;
    }

    void transpose() { columns.transpose(rows, column_count()); }

    /// The bound that the rows' multipliers give on the costs, or on none if those are empty. It
    /// is only a forecast: it ignores rounding, which the caller's proof will have to correct.
    [[nodiscard]] double lagrangian_bound(std::span<const Entry> multipliers,
                                          std::span<const double> costs) const;
};

}  // namespace rltasl::lp
