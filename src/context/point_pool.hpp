#pragma once

#include <span>
#include <vector>

#include "model/model.hpp"
#include "model/result.hpp"

namespace rltasl {

/// The best few distinct points, best first. Values are in the sense of minimising.
class PointPool {
  public:
    /// Points are told apart by their first values, one for each of `variables`, which must outlive
    /// this. The capacity must be positive.
    PointPool(std::span<const Variable> variables, std::size_t capacity)
        : variables_(variables), capacity_(capacity) {}

    /// Of points that are nearly the same, the better one stays, and on a tie the earlier.
    void add(FeasiblePoint found);

    /// Only a point below this can get in.
    [[nodiscard]] double threshold() const;

    [[nodiscard]] const std::vector<FeasiblePoint>& points() const { return points_; }

  private:
    [[nodiscard]] bool are_alike(const Point& a, const Point& b) const;

    std::span<const Variable> variables_;
    std::size_t capacity_;
    std::vector<FeasiblePoint> points_;
};

}  // namespace rltasl
