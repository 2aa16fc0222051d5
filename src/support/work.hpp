#pragma once

namespace rltasl {

/// Effort, estimated from counts of operations so that runs repeat. A unit takes about a
/// microsecond. It shares out time between the parts of the search, and limits the whole.
using Work = double;

/// The unit of `worklim` and of the report.
constexpr Work kWorkPerUserUnit = 1e6;

}  // namespace rltasl
