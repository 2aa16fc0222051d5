#pragma once

#include <vector>

#include "model/model.hpp"

namespace rltasl {

/// The Lagrange multipliers of the constraints at a feasible point, in AMPL's convention: the rate
/// at which the objective changes with the binding side. Integers, and the zeros of ordered sets,
/// are held fixed. Empty if the point is not nearly stationary.
[[nodiscard]] std::vector<double> find_duals(const Model& model, const Point& point,
                                             double feasibility_tolerance);

}  // namespace rltasl
