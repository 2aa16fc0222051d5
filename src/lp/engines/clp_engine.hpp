#pragma once

#include <memory>
#include <string>

#include "lp/engines/engines.hpp"

namespace rltasl::lp {

/// Clp's methods for LPs, and Cbc for MILPs.
[[nodiscard]] std::unique_ptr<MilpEngine> make_clp_engine(Method method = Method::kAuto);

/// The versions of Clp and Cbc, as one line.
[[nodiscard]] std::string clp_version();

}  // namespace rltasl::lp
