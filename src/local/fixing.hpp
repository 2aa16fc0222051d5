#pragma once

#include <optional>

#include "domain/propagation.hpp"
#include "support/deadline.hpp"

namespace rltasl {

/// Fixes every discrete choice, of integers and relations, as near to `point` as propagation
/// allows. Returns what is left of the domain, or nothing at a dead end or the deadline. The
/// domain ends as it was.
[[nodiscard]] std::optional<Box> fix_discrete_choices(Propagation& propagation, const Point& point,
                                                      const Deadline& deadline = {});

/// A small set of variables such that fixing them makes the model linear. Lower `priorities` are
/// preferred, so that different covers can be drawn.
[[nodiscard]] std::vector<VariableId> cover_of_products(const Model& model,
                                                        const Point& priorities);

}  // namespace rltasl
