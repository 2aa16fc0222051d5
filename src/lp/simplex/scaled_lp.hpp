#pragma once

#include <span>
#include <vector>

#include "lp/problem.hpp"
#include "lp/simplex/sparse_matrix.hpp"

namespace rltasl::lp {

/// A problem as A·x − s = 0 with bounds on x and s, and with entries near 1. Its variables are the
/// columns x and then the rows' activities s. Each is measured in a unit that is a power of two.
struct ScaledLp {
    SparseMatrix rows;
    SparseMatrix columns;

    // For each variable.
    std::vector<double> units;
    std::vector<double> lower;
    std::vector<double> upper;
    std::vector<double> cost;

    [[nodiscard]] int column_count() const { return columns.size(); }
    [[nodiscard]] int variable_count() const { return static_cast<int>(units.size()); }

    void load(const Problem& problem);

    /// Takes the rows from `first` on. The columns keep their units.
    void append_rows(const Rows& more, int first);
    void set_cost(std::span<const double> column_costs);
    void set_bounds(int variable, double unscaled_lower, double unscaled_upper);

    /// The bound that the rows' multipliers give on the costs, or on none if those are empty. It
    /// is only a forecast: it ignores rounding, which the caller's proof will have to correct.
    [[nodiscard]] double lagrangian_bound(std::span<const Entry> multipliers,
                                          std::span<const double> costs) const;
};

}  // namespace rltasl::lp
