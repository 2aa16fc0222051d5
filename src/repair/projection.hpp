#pragma once

#include <optional>
#include <vector>

#include "exact/judge.hpp"
#include "model/model.hpp"
#include "model/result.hpp"
#include "support/deadline.hpp"

namespace rltasl {

/// What a point is held to.
struct Criteria {
    const Judge& judge;
    Sense sense;
    double tolerance;       ///< The most that it may violate a row by, as `feastol` measures it.
    double objective_size;  ///< An objective that is small beside this counts as zero.

    /// The objective in the sense of minimising.
    [[nodiscard]] std::optional<double> value_of(const Point& point) const;
};

struct Repaired {
    FeasiblePoint found;  ///< Its objective is in the sense of minimising.

    /// Empty if the point is feasible. Otherwise these rows conflict near it, by no more than data
    /// that were rounded to a few digits could explain.
    std::vector<int> missed_rows{};
};

/// Moves a point within `box` onto its rows, by Newton's method. Gives nothing if that fails, or
/// if the point would owe its objective to what rounding leaves of their violation.
[[nodiscard]] std::optional<Repaired> project(const Criteria& criteria, const Box& box,
                                              const Point& point, const Deadline& deadline);

}  // namespace rltasl
