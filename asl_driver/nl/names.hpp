#pragma once

#include <string>
#include <vector>

#include "asl_driver/nl/header.hpp"

namespace rltasl::nl {

/// A name for each variable, row and objective.
struct Names {
    std::vector<std::string> variables;
    std::vector<std::string> rows;
    std::vector<std::string> logical_rows;
    std::vector<std::string> objectives;
};

/// Reads `stub`.col and `stub`.row. Where one is missing, or belongs to a model of another size,
/// the names are AMPL's generic ones, such as _svar[1].
[[nodiscard]] Names read_names(const std::string& stub, const Header& header);

}  // namespace rltasl::nl
