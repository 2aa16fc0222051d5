#pragma once

#include "exact/exact_model.hpp"
#include "structure/automorphisms.hpp"

namespace rltasl {

/// A graph whose first vertices are the variables. Each of its automorphisms permutes them so that
/// the objective and the set of rows stay exactly the same. It moves no member of a relation, and
/// keeps independent parts apart.
[[nodiscard]] ColouredGraph graph_of(const ExactModel& model);

}  // namespace rltasl
