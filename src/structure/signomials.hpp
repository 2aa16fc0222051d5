#pragma once

#include <map>
#include <vector>

#include "rlt/lifted_model.hpp"

namespace rltasl {

/// factor·Π x^exponent, over variables that are never negative. The factor is positive.
struct Signomial {
    double factor = 1;
    std::map<VariableId, double> exponents{};
    double error = 0;  ///< Relative, of its values wherever the variables are doubles.

    /// 1 if it is convex, −1 if it is concave, and otherwise 0.
    [[nodiscard]] double curvature() const;
};

/// The columns that are convex or concave signomials of two or more variables, once real powers and
/// equations of two terms are seen through.
[[nodiscard]] std::vector<std::pair<ColumnId, Signomial>> curved_signomials(
    const LiftedModel& lifted);

}  // namespace rltasl
