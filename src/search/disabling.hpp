#pragma once

#include "options/options.hpp"
#include "support/plan.hpp"

namespace rltasl {

/// All that `disable` can name.
[[nodiscard]] std::vector<std::string_view> optional_members();

/// Those that `disable` names, and those that other options stand for. Throws UserError for an
/// unknown name.
[[nodiscard]] Disabled disabled_by(const Options& options);

}  // namespace rltasl
