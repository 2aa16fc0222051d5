#pragma once

#include <vector>

#include "lp/engine.hpp"

namespace rltasl::lp {

/// Geometric scaling by powers of two: an entry times its column's unit, over its row's, is near 1.
/// It undoes whatever units a model was written in.
struct Equilibration {
    Equilibration(const Rows& rows, int column_count);

    /// Whether the columns' units differ so much that an engine's tolerances suit only some.
    [[nodiscard]] bool is_uneven() const;

    /// Solves the problem, whose rows these are, in these units. It starts from `basis` unless that
    /// is empty, and leaves the last one there. The solution is in the problem's own units.
    [[nodiscard]] Solution solve(const Problem& problem, const Limits& limits, Basis& basis) const;

    std::vector<double> row_units;
    std::vector<double> column_units;
};

}  // namespace rltasl::lp
