#pragma once

#include <string>
#include <vector>

#include "expression/translate.hpp"

namespace rltasl {

/// The text of a small .nl file. `expression` is the objective in prefix form, with blanks between
/// its items; `bounds` has a line of the b segment for each variable.
[[nodiscard]] std::string nl_text(std::string expression, const std::vector<std::string>& bounds);

[[nodiscard]] nl::Problem read_nl(const std::string& bytes);
[[nodiscard]] Model model_of(const std::string& bytes);

/// The result code and message with which reading and translating `bytes` fails, or "accepted".
[[nodiscard]] std::string refusal(const std::string& bytes);

[[nodiscard]] std::string repeated(std::string_view text, int count);

}  // namespace rltasl
