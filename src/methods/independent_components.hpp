#pragma once

#include <vector>

#include "exact/exact_model.hpp"

namespace rltasl {

/// A part of a model that shares no row, product or relation with the rest.
struct Component {
    ExactModel model;
    IndexedVector<VariableId, VariableId> variables;  ///< Their numbers in the whole model.
};

/// Splits a presolved model into components whose objectives add up to its own, smallest first.
/// What needs no branching joins another component. Gives none unless there are two or more.
[[nodiscard]] std::vector<Component> independent_components(const ExactModel& model);

}  // namespace rltasl
