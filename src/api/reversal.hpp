#pragma once

#include "exact/exact_model.hpp"
#include "options/options.hpp"

namespace rltasl {

/// The same problem with its variables, or its constraints, in reverse order.
[[nodiscard]] ExactModel reversed(ExactModel model, Reversal reversal);

/// Maps a point of a model to the point of the reversed model, and back.
[[nodiscard]] Point reversed(Point point, Reversal reversal);

}  // namespace rltasl
