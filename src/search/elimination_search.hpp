#pragma once

#include <functional>

#include "search/incumbent.hpp"
#include "search/run_search.hpp"

namespace rltasl {

/// Settles a presolved model by bucket elimination where that is possible and affordable, and
/// otherwise by `search_tree`, which takes a limit on its work. Values are in the sense of
/// minimising, and the point is left in the incumbent.
[[nodiscard]] SearchOutcome eliminate_or_search(
    const Model& model, const Options& options, const Limits& limits, Incumbent& incumbent,
    const std::function<SearchOutcome(Work)>& search_tree);

}  // namespace rltasl
