#pragma once

#include <istream>
#include <optional>
#include <string>
#include <string_view>

namespace rltasl::check {

/// What a valid proof shows. Values are in the model's own sense.
struct Verdict {
    std::size_t objective_number = 0;  ///< From 1. With 0, the objective is the constant 0.
    std::size_t objective_count = 0;
    bool is_maximised = false;
    bool is_infeasible = false;
    double bound = 0;  ///< Rounded towards the weaker claim. It may be infinite.

    std::optional<double> objective;  ///< At the point, to the nearest double.
    std::optional<double> violation;  ///< Rounded up.
    bool has_roots = false;
    std::string why_undefined;  ///< If there is a point, but it has no value.
};

/// Throws a Refusal unless the proof is valid for the .nl file whose bytes are `model`.
[[nodiscard]] Verdict check(std::string_view model, std::istream& proof);

}  // namespace rltasl::check
