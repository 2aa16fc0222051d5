#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "exact/number.hpp"

namespace rltasl {

/// constant + Σ coefficient·unknown = 0. `Scalar` is Ball or Number.
template <typename Scalar>
struct Equation {
    std::vector<std::pair<int, Scalar>> entries{};  ///< In the order of the unknowns.
    Scalar constant{};
    int rank = 0;  ///< If not all equations can hold, those of lower rank do.
};

/// Corrects `values`, which nearly solve the equations, so that they solve them exactly: by
/// Gaussian elimination, in which each equation settles one unknown and the others keep their
/// values. An unknown is chosen more readily the greater its `freedom`, and never if that is 0.
///
/// Returns what is left of each equation, which is zero unless it depends on others; or nothing if
/// that would take more than `budget` operations.
template <typename Scalar>
[[nodiscard]] std::optional<std::vector<Scalar>> solve_near(std::vector<Equation<Scalar>> equations,
                                                            std::span<const double> freedom,
                                                            double budget,
                                                            std::vector<Scalar>& values);

}  // namespace rltasl
