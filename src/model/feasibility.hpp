#pragma once

#include "model/model.hpp"
#include "support/tolerances.hpp"

namespace rltasl {

/// How far `value` lies outside `sides`, relative to the side where that exceeds 1 in magnitude.
[[nodiscard]] double violation(double value, Interval sides);

/// Data are rounded, so rows that should meet may miss each other by a hair. Relaxations take a row
/// as this much wider, lest such a model be called infeasible. If it `is_feasible`, the last digit
/// of the data is enough, since a large multiplier makes more of it costly.
[[nodiscard]] double data_error(Interval sides, const Inexactness& inexactness,
                                bool is_feasible = false);

/// The whole numbers within bounds, which may miss one by their last digit, as 0.3/0.1 misses 3.
[[nodiscard]] Interval whole_range(Interval bounds);

/// For each variable, whether it is in a product that must match a side or a term too small for an
/// LP to see, as in H·OH = 1e-14. Only its digits matter then, however small it is.
[[nodiscard]] IndexedVector<VariableId, bool> find_fine_variables(const Model& model);

/// Whether a relaxation's value counts as an integer.
[[nodiscard]] inline bool is_whole(double value) {
    return std::abs(value - std::round(value)) <= kIntegrality;
}

[[nodiscard]] bool is_integral(const Model& model, const Point& point);

/// A quick look at the constraints, to steer a heuristic. It proves nothing.
[[nodiscard]] bool rows_seem_to_hold(const Model& model, const Point& point, double tolerance);

}  // namespace rltasl
