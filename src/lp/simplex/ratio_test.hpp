#pragma once

#include <optional>
#include <vector>

#include "lp/simplex/vertex.hpp"

namespace rltasl::lp {

/// The dual method's ratio test. It passes each breakpoint whose variable can flip to its other
/// bound while the dual objective still rises, and among near ties takes the largest pivot
/// (Harris, 1973; Koberstein, 2005).
class BoundFlippingRatioTest {
  public:
    /// The entry of `row` to pivot on, for a basic variable that has `excess` over its bounds.
    /// Nothing if the row shows that it cannot come within `tolerance` of them.
    [[nodiscard]] std::optional<Entry> choose(const Vertex& vertex, std::span<const Entry> row,
                                              double excess, double tolerance);

    /// The variables that must flip with that pivot.
    [[nodiscard]] const std::vector<int>& flips() const { return flips_; }

  private:
    struct Breakpoint {
        Entry entry;
        double ratio;  ///< The step at which its reduced cost is 0.
        double limit;  ///< The step at which that has passed the tolerance.
        double drop;   ///< Of the slope, if it flips.
    };

    void collect(const Vertex& vertex, std::span<const Entry> row, double sign);
    void drop_out_of_reach(double slope);

    std::vector<Entry> candidates_;
    std::vector<Breakpoint> breakpoints_;
    std::vector<int> flips_;
};

}  // namespace rltasl::lp
