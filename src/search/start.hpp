#pragma once

#include "context/context.hpp"

namespace rltasl {

/// The user's starting point, if any variable has one.
[[nodiscard]] std::optional<Point> starting_point(const ExactModel& model);

/// Offers that, and the point of the search that is resumed, to the incumbent.
void offer_known_points(const Task& task);

}  // namespace rltasl
