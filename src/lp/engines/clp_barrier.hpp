#pragma once

#include <ClpModel.hpp>
#include <vector>

#include "support/deadline.hpp"

namespace rltasl::lp {

/// The point at which Clp's barrier method ends. Empty if it diverges.
[[nodiscard]] std::vector<double> interior_point(const ClpModel& model, const Deadline& deadline);

}  // namespace rltasl::lp
