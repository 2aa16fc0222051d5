#pragma once

#include <map>
#include <optional>

#include "exact/ball.hpp"
#include "model/model.hpp"

namespace rltasl {

/// A polynomial that is known not to be negative, with coefficients known to within balls.
class CutSum {
  public:
    void add(const Ball& coefficient, const Monomial& monomial) {
        Ball& sum = terms_[monomial];
        sum = sum + coefficient;
    }

    /// The constraint in doubles, valid on `box`. Nothing if terms cancel on an infinite range.
    [[nodiscard]] std::optional<Constraint> cut_on(const Box& box) const;

  private:
    std::map<Monomial, Ball> terms_;
};

/// Encloses the result of a library function, such as a logarithm.
[[nodiscard]] inline Ball from_library(double value) {
    return {value, 8 * kEpsilon * std::abs(value) + std::numeric_limits<double>::min()};
}

}  // namespace rltasl
