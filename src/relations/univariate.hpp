#pragma once

#include <optional>

#include "model/relation.hpp"

namespace rltasl {

/// slope·x + intercept.
struct Line {
    double slope = 0;
    double intercept = 0;
    bool is_rounded = false;  ///< Whether the slope is only within 16 ulps of one that is valid.
};

/// A function's value and its first two derivatives, for local solvers. All are finite.
struct Jet {
    double value = 0;
    double slope = 0;
    double curvature = 0;
};

/// What a function is, where that tells the curvature of a larger expression.
struct Formula {
    double exponent = 0;  ///< Not 0 if it is a plain power.
    bool is_exp = false;
    bool is_log = false;
};

/// The handler of a relation y = f(x), whose members are y and then x. Ranges and lines are rounded
/// outward. A `sign` is 1 for f and −1 for −f.
class Univariate : public RelationHandler {
  public:
    /// The closure of where f is defined.
    [[nodiscard]] virtual Interval domain() const { return {}; }

    [[nodiscard]] virtual Formula formula() const { return {}; }

    /// Not finite where f is not defined.
    [[nodiscard]] virtual double value(double x) const = 0;
    [[nodiscard]] virtual Jet jet(double x) const { return {value(x)}; }

    /// Encloses f on `x`. It is empty if f is defined nowhere there.
    [[nodiscard]] virtual Interval range(Interval x) const = 0;

    /// Encloses the points of `x` at which f lies in `y`. May be empty.
    [[nodiscard]] virtual Interval preimage(Interval y, Interval x) const = 0;

    [[nodiscard]] virtual bool is_convex(double sign, Interval x) const = 0;

    /// A line that is below sign·f on all of `x`, and high at `at`. It is no steeper than it must
    /// be to pass well above `height` there.
    [[nodiscard]] virtual std::optional<Line> line_below(double sign, Interval x, double at,
                                                         double height) const = 0;

    [[nodiscard]] bool holds(Members members, const Point& point, double tolerance) const final;
    [[nodiscard]] bool holds_with_zeros(Members members,
                                        const std::function<bool(VariableId)>& is_zero) const final;
    void deduce(Members members, const Box& box, std::vector<Deduction>& deductions) const final;
    [[nodiscard]] bool pins(double /*value*/, double /*tolerance*/) const final { return false; }
    [[nodiscard]] const Univariate* as_function() const final { return this; }
};

}  // namespace rltasl
