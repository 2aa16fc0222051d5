#pragma once

#include <vector>

#include "model/model.hpp"
#include "support/deadline.hpp"

namespace rltasl {

/// Lagrange multipliers in AMPL's convention: the rate at which the objective changes with the
/// binding side.
struct Duals {
    std::vector<double> rows;
    std::vector<double> bounds;  ///< The reduced costs. One is 0 unless a bound binds.
};

/// Those at a feasible point. Integers, and the zeros of ordered sets, are held fixed. Gives
/// nothing if the point is not nearly stationary, or if they take more than a moment beyond the
/// deadline.
[[nodiscard]] std::optional<Duals> find_duals(const Model& model, const Point& point,
                                              double feasibility_tolerance,
                                              const Deadline& deadline = {});

}  // namespace rltasl
