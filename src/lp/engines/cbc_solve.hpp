#pragma once

#include "lp/engines/engines.hpp"

namespace rltasl::lp {

class ResizableClp;

/// Runs Cbc's branch-and-cut on `relaxation`, which must be at its optimum. It fails if an integer
/// column is free.
[[nodiscard]] MilpSolution solve_with_cbc(ResizableClp relaxation, const MilpRequest& request);

}  // namespace rltasl::lp
