#pragma once

#include <stdexcept>

namespace rltasl {

/// Ends a translation at its deadline. Unlike a search, that has no partial result to return.
struct DeadlineReached : std::runtime_error {
    DeadlineReached() : std::runtime_error("the deadline came before the model was translated") {}
};

}  // namespace rltasl
