#pragma once

#include "lp/engine.hpp"

namespace rltasl::lp {

/// The solver's own simplex method, made for many short solves of LPs that change a little. MILPs,
/// and any LP on which it fails, go to an engine from `make_reserve`.
[[nodiscard]] std::unique_ptr<Engine> make_native_engine(EngineFactory make_reserve);

}  // namespace rltasl::lp
