#pragma once

#include <map>
#include <string>

#include "model/model.hpp"

namespace rltasl::study {

/// Numbers that describe a model, by name. Each is finite, in single precision too.
using Features = std::map<std::string, double>;

/// The features of the paper's Table 1, as docs/study-tool.md defines them. Learned models refer to
/// them by name, so a name must keep its meaning.
[[nodiscard]] Features compute_features(const Model& model);

/// The text of the file that the option `features` names.
[[nodiscard]] std::string features_json(const Features& features);

}  // namespace rltasl::study
