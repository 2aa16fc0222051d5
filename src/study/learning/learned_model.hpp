#pragma once

#include <optional>
#include <string>

#include "model/model.hpp"
#include "options/options.hpp"

namespace rltasl::study {

/// The normalised pace that is expected of each setting: at most 1, and the higher the better.
struct Prediction {
    double loose = 0;
    double tight = 0;
    AuxiliaryBounds choice = AuxiliaryBounds::kAuto;  ///< Loose or tight.
};

/// Predicts with the forests that `rltasl-study train` wrote to `path`. Empty if none of them was
/// trained for this engine, method, tightening and kind of model. Throws UserError if the file is
/// unusable.
[[nodiscard]] std::optional<Prediction> predict_pace(const std::string& path, const Model& model,
                                                     const Options& options);

/// Settles auxbounds=auto by the prediction of the file that auxmodel names. Returns a sentence for
/// the log, unless there is no such file or nothing to settle.
[[nodiscard]] std::optional<std::string> choose_auxiliary_bounds(const Model& model,
                                                                 Options& options);

}  // namespace rltasl::study
