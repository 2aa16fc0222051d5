#pragma once

#include "context/incumbent.hpp"

// From the end of a search to the result that its caller sees.

namespace rltasl {

/// Corrects a status that the goals have brought about, such as "infeasible" under a cutoff.
void heed_goals(Result& result, const Goals& goals, const Incumbent& incumbent);

/// The incumbent's points, each polished as far as all that the result says of it stays true. If
/// it `stays_exact`, as a certificate's should, a point that needs no rounding gets none.
[[nodiscard]] std::vector<FeasiblePoint> polished_points(const Result& result, const Goals& goals,
                                                         const Incumbent& incumbent,
                                                         bool stays_exact);

/// Adds the best of `points`, lists `listed` of them, and turns all values into the model's sense.
void restate(Result& result, std::vector<FeasiblePoint> points, std::size_t listed,
             const Incumbent& incumbent);

/// From the sense of minimising. Gives nothing for an infinite value.
[[nodiscard]] std::optional<double> in_sense(Sense sense, double value);

}  // namespace rltasl
