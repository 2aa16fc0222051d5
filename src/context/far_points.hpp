#pragma once

#include "exact/judge.hpp"

namespace rltasl {

/// Whether a variable without a useful bound is large at the point.
[[nodiscard]] bool is_far_out(const Model& model, const Point& point);

/// Whether a point that is not exactly feasible may owe its objective to that. An unbounded price
/// times the slack of a row turns a violation of one rounding into any value at all.
[[nodiscard]] bool exploits_its_violation(const ExactModel& model, const Point& point,
                                          const Assessment& assessment);

}  // namespace rltasl
