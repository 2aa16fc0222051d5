#pragma once

#include <functional>
#include <optional>

#include "exact/exact_model.hpp"

namespace rltasl {

/// What a judge says of a point that it accepts.
struct Assessment {
    double objective = 0;  ///< In the model's own sense.
    double violation = 0;  ///< The largest, as `feastol` measures it.
};

/// Evaluates a point on the model as written, in arithmetic fine enough to decide. Gives nothing
/// if the point violates a constraint by more than the tolerance, or has no finite objective.
/// The point is within its bounds, and whole where it must be. Any thread may call it.
using Judge = std::function<std::optional<Assessment>(const Point&, double tolerance)>;

/// The judge for a model that was written as polynomials. The model must outlive it.
[[nodiscard]] Judge judge_of(const ExactModel& model);

/// Gives each defined variable its value, which is not finite where a function is not defined.
void recompute_definitions(const ExactModel& model, Point& point);

/// Moves a point into its bounds, rounds its integers and recomputes its defined variables. Gives
/// nothing if it then fails so clearly that no judge need be asked.
[[nodiscard]] std::optional<Point> plausible_point(const ExactModel& model, Point candidate,
                                                   double tolerance);

/// How far `value` lies outside `sides`, as `feastol` measures it; nothing if its radius leaves
/// open whether that is within `tolerance`.
[[nodiscard]] std::optional<double> decided_violation(const Ball& value, Interval sides,
                                                      double tolerance);

/// Whether an objective value is known to nearly all the digits of a double.
[[nodiscard]] bool is_sharp(const Ball& value);

/// The objective at a point, rounded down; +infinity if the point is not exactly feasible.
/// The model must minimise, and have no definitions.
[[nodiscard]] double bound_at(const ExactModel& model, const Point& point);

}  // namespace rltasl
