#pragma once

#include <memory>

#include "lp/engine.hpp"

namespace rltasl::lp {

/// An engine that shows `inner` only what matters of an LP, since a simplex method pays for every
/// row and column in every step. It leaves out fixed columns and the rows that the bounds imply,
/// and where rows are many, those that no solution has violated yet.
[[nodiscard]] std::unique_ptr<Engine> make_condensed_engine(std::unique_ptr<Engine> inner);

}  // namespace rltasl::lp
