#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "rlt/lifted_model.hpp"

namespace rltasl {

/// constant + Σ weight·x² ≤ u·v, with positive weights. u and v are linear, are not negative at
/// any feasible point, and may be the same.
struct Cone {
    double constant = 0;
    std::vector<std::pair<double, VariableId>> squares;
    Polynomial u;
    Polynomial v;
    double slack = 0;  ///< By which the root of the left may exceed that of the right.
};

/// For each constraint, the cone that it or one of its sides is, if any.
[[nodiscard]] std::vector<std::optional<Cone>> find_cones(const Model& model);

/// A polynomial in a binary, b or 1 − b, that forces a variable to 0 when it is 0.
using Switches = IndexedVector<VariableId, std::optional<Polynomial>>;

/// Finds rows such as x ≤ u·b, for variables x that are never negative.
[[nodiscard]] Switches find_switches(const Model& model);

/// For each x whose square and switch b both have a cost, the x/b at which a unit of x costs least
/// in the perspective: the root of the ratio of those costs. It is 0 for other variables.
[[nodiscard]] Point break_even_values(const Model& model);

/// What a column needs for the relaxation to be exact.
enum class Need {
    kNothing,       ///< It is linear, or occurs only in cones, which have cuts of their own.
    kTangents,      ///< It is a square that the model only presses down.
    kBoundFactors,  ///< It is nonconvex, so that only small boxes make it exact.
};

[[nodiscard]] IndexedVector<ColumnId, Need> needs_of(const LiftedModel& lifted);

/// The variables of the columns that need bound factors, and of functions used nonconvexly.
[[nodiscard]] std::vector<VariableId> nonconvex_variables(const LiftedModel& lifted);

}  // namespace rltasl
