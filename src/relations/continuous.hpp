#pragma once

#include <memory>

#include "relations/shapes.hpp"
#include "relations/univariate.hpp"

namespace rltasl {

/// The handler of a function that is continuous but for a pole.
[[nodiscard]] std::shared_ptr<const Univariate> make_continuous(Shape shape);

}  // namespace rltasl
