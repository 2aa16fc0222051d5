#pragma once

#include "model/model.hpp"
#include "support/tolerances.hpp"

namespace rltasl {

/// How far `value` lies outside `sides`, relative to the side where that exceeds 1 in magnitude.
[[nodiscard]] double violation(double value, Interval sides);

/// Data are rounded, so rows that should meet may miss each other by a hair. Relaxations take a row
/// as this much wider, lest such a model be called infeasible.
[[nodiscard]] double data_error(Interval sides, const Inexactness& inexactness);

/// Whether a relaxation's value counts as an integer.
[[nodiscard]] inline bool is_whole(double value) {
    return std::abs(value - std::round(value)) <= kIntegrality;
}

[[nodiscard]] bool is_integral(const Model& model, const Point& point);

/// A quick look at the constraints, to steer a heuristic. It proves nothing.
[[nodiscard]] bool rows_seem_to_hold(const Model& model, const Point& point, double tolerance);

}  // namespace rltasl
