#pragma once

#include <optional>
#include "model/interval.hpp"

namespace rltasl {

/// The ways in which a variable may move without harm.
struct Freedom {
    bool may_fall;
    bool may_rise;

    /// The bound at which the variable is best, if there is one.
    [[nodiscard]] std::optional<double> best_in(Interval bounds) const {
        if (may_fall && may_rise) return bounds.clamp(0);
        constexpr double kLargest = 1e9;  // Substituting more would swamp the rest of a row.
        if (may_fall && std::abs(bounds.lower) < kLargest) return bounds.lower;
        if (may_rise && std::abs(bounds.upper) < kLargest) return bounds.upper;
        return std::nullopt;
    }
};

}  // namespace rltasl
