#pragma once

#include <string>
#include <string_view>

#include "checkpoint/search_state.hpp"

namespace rltasl {

/// `model` is the fingerprint of the problem.
[[nodiscard]] std::string checkpoint_text(const SearchState& state, std::uint64_t model);

/// Throws UserError, whose message starts with `source`, unless the text is a whole checkpoint of
/// that model.
[[nodiscard]] SearchState parse_checkpoint(std::string_view text, std::uint64_t model,
                                           std::string_view source);

}  // namespace rltasl
