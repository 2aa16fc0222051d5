#include "context/point_pool.hpp"

#include <algorithm>
#include <utility>

#include "repair/iterate.hpp"

namespace rltasl {

void PointPool::add(FeasiblePoint found) {
    const auto is_alike = [&](const FeasiblePoint& old) {
        return are_alike(old.point, found.point);
    };
    const auto place =
        std::ranges::upper_bound(points_, found.objective, {}, &FeasiblePoint::objective);
    if (std::any_of(points_.begin(), place, is_alike)) return;
    const auto rank = place - points_.begin();
    points_.erase(std::remove_if(place, points_.end(), is_alike), points_.end());
    points_.insert(points_.begin() + rank, std::move(found));
    if (points_.size() > capacity_) points_.pop_back();
}

double PointPool::threshold() const {
    return points_.size() < capacity_ ? kInfinity : points_.back().objective;
}

bool PointPool::are_alike(const Point& a, const Point& b) const {
    // Around a smooth minimum, this step costs about the default `feastol` in the objective.
    constexpr double kSameMinimum = 1e-3;
    for (std::size_t j = 0; j < variables_.size(); ++j) {
        const Variable& variable = variables_[j];
        const double x = a.items()[j];
        const double leeway = variable.is_integer ? 0 : kSameMinimum * scale_at(variable.bounds, x);
        if (std::abs(x - b.items()[j]) > leeway) return false;
    }
    return true;
}

}  // namespace rltasl
