#pragma once

#include <string>
#include <vector>

#include "options/options.hpp"

namespace rltasl {

/// Every option with its default and meaning, for the terminal.
[[nodiscard]] std::string options_as_text();

/// The same as a Markdown table, for docs/options.md.
[[nodiscard]] std::string options_as_markdown();

/// The options that differ from their defaults, each as `name=value`.
[[nodiscard]] std::vector<std::string> changed_settings(const Options& options);

/// The same between blanks.
[[nodiscard]] std::string changed_options(const Options& options);

}  // namespace rltasl
