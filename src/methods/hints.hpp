#pragma once

#include <string>
#include <vector>

#include "model/model.hpp"
#include "model/result.hpp"

namespace rltasl {

/// The first few names. Variables that presolve added have none, and are left out.
[[nodiscard]] std::string list_names(const Model& model, const std::vector<VariableId>& variables);

/// Sentences on what held back a search that did not finish, and what to try. `unbounded` lists the
/// variables in products for which no finite range was found.
[[nodiscard]] std::vector<std::string> hints_for(Status status, const Model& model,
                                                 const std::vector<VariableId>& unbounded,
                                                 bool has_point);

}  // namespace rltasl
