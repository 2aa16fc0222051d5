#pragma once

#include <string_view>
#include <vector>

#include "rlt/lifted_model.hpp"

namespace rltasl::testing {

/// What a separator makes of `point`, and of the solution of the box's LP.
[[nodiscard]] std::vector<Constraint> cuts_of(std::string_view name, const LiftedModel& lifted,
                                              const Box& box, const LiftedPoint& point);

/// The cuts of that many rounds of solving the box's LP and separating its solution.
[[nodiscard]] std::vector<Constraint> rounds_of(std::string_view name, const LiftedModel& lifted,
                                                const Box& box, int rounds);

}  // namespace rltasl::testing
