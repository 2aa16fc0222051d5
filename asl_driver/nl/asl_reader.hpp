#pragma once

#include "asl_driver/nl/screen.hpp"
#include "expression/problem.hpp"

namespace rltasl::nl {

/// Has ASL read a screened file, and copies the model out of ASL's structures.
[[nodiscard]] Problem read_with_asl(const Header& header, ScreenedFile file, Names names);

}  // namespace rltasl::nl
