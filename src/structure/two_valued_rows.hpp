#pragma once

#include <optional>

#include "model/model.hpp"

namespace rltasl {

/// If a short linear row of integers can take only the values l and l + 1, as in a linear ordering,
/// gives the equation (body − l)·(body − l − 1) = 0. With a semidefinite moment matrix that implies
/// the row, and is much stronger.
[[nodiscard]] std::optional<Constraint> as_quadratic_equation(
    const Model& model, const Constraint& row, const IndexedVector<VariableId, bool>& is_nonlinear);

}  // namespace rltasl
