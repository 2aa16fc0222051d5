#pragma once

#include <span>
#include <vector>

#include "bounding/simplex/lagrangian_bound.hpp"
#include "exact/ball.hpp"

namespace rltasl {

/// Whether row i has the side that each multiplier in the ball would need.
[[nodiscard]] inline bool has_right_sign(const lp::Rows& rows, int i, const Ball& multiplier) {
    return (multiplier.centre <= -multiplier.radius || rows.lower[i] > -kInfinity) &&
           (multiplier.centre >= multiplier.radius || rows.upper[i] < kInfinity);
}

/// Whether an end of a column's range is so far beyond its value that a slight slope would tell.
[[nodiscard]] inline bool is_vast_beside(double end, double value) {
    return std::abs(end) > kWideColumn * std::max(1.0, std::abs(value));
}

/// Encloses the linear function cost·x − Σ multiplier·(row − side), which at no feasible point is
/// above the cost.
class Lagrangian {
  public:
    /// One that says nothing.
    Lagrangian() = default;

    /// Each multiplier must have the right sign.
    Lagrangian(const InexactProblem& problem, std::span<const Ball> multipliers);

    [[nodiscard]] bool is_void() const { return constant_ == -kInfinity; }
    [[nodiscard]] Ball slope(int j) const { return {slopes_[j], errors_[j]}; }

    /// The sum of the magnitudes behind a slope.
    [[nodiscard]] double mass(int j) const { return masses_[j]; }

    /// Whether the slope is within ten times an engine's dual tolerance.
    [[nodiscard]] bool is_slight(int j) const {
        return std::abs(slopes_[j]) <= 1e-6 * std::max(1.0, masses_[j]);
    }

    /// Puts in a sharper enclosure.
    void set_slope(int j, const Ball& slope);

    [[nodiscard]] LagrangianBound minimum(std::span<const Interval> ranges) const;

  private:
    long double constant_ = -kInfinity;  ///< Rounded down.
    std::vector<long double> slopes_;
    std::vector<double> errors_;
    std::vector<double> masses_;
};

}  // namespace rltasl
