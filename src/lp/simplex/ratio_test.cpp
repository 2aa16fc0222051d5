#include "lp/simplex/ratio_test.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace rltasl::lp {

void BoundFlippingRatioTest::collect(const Vertex& vertex, std::span<const Entry> row,
                                     double sign) {
    constexpr double kLeastPivot = 1e-9;  // A smaller entry is mostly rounding error.
    breakpoints_.clear();
    double wall = std::numeric_limits<double>::infinity();  // Set by those that cannot flip.
    if (candidates_.size() < row.size()) candidates_.resize(row.size());
    Entry* end = candidates_.data();
    for (const Entry& entry : row) {
        *end = entry;
        end += vertex.rise(entry.index, sign * entry.value) > kLeastPivot ? 1 : 0;
    }
    for (const Entry& entry : std::span(candidates_.data(), end)) {
        const int v = entry.index;
        const double rate = sign * entry.value;
        const double size = std::abs(rate);
        const double width = vertex.lp.upper[v] - vertex.lp.lower[v];
        const double room = std::max(0.0, std::copysign(1.0, rate) * vertex.reduced_costs[v]);
        if (room > wall * size) continue;
        const double limit = (room + Vertex::kDualTolerance / 2) / size;
        if (std::isinf(width)) wall = std::min(wall, limit);
        breakpoints_.push_back({entry, room / size, limit, size * width});
    }
    std::erase_if(breakpoints_, [&](const Breakpoint& point) { return point.ratio > wall; });
}

/// Spares the search its passes over breakpoints that lie far beyond the end of the step.
void BoundFlippingRatioTest::drop_out_of_reach(double slope) {
    constexpr std::size_t kFew = 8;
    constexpr double kGrowth = 8;
    if (breakpoints_.size() <= kFew) return;
    double reach = std::ranges::min(breakpoints_, {}, &Breakpoint::limit).limit;
    for (auto rest = breakpoints_.begin(); rest != breakpoints_.end(); reach *= kGrowth) {
        double next = std::numeric_limits<double>::infinity();
        for (auto point = rest; point != breakpoints_.end(); ++point) {
            if (point->ratio > reach) {
                next = std::min(next, point->ratio);
            } else {
                slope -= point->drop;
                std::swap(*point, *rest++);
            }
        }
        if (slope <= 0) {
            breakpoints_.erase(rest, breakpoints_.end());
            return;
        }
        reach = std::max(reach, next);
    }
}

std::optional<Entry> BoundFlippingRatioTest::choose(const Vertex& vertex,
                                                    std::span<const Entry> row, double excess,
                                                    double tolerance) {
    // A pivot that is so much smaller than an earlier one is not worth the longer step.
    constexpr double kLeastShare = 0.01;
    constexpr int kMostPasses = 32;  // For more groups than these, sorting is quicker.
    collect(vertex, row, excess > 0 ? 1 : -1);
    double slope = std::abs(excess) - tolerance;
    drop_out_of_reach(slope);
    std::optional<Entry> best;
    double largest = 0;
    auto flipped = breakpoints_.begin();
    int groups = 0;
    for (auto rest = breakpoints_.begin(); rest != breakpoints_.end() && slope > 0; ++groups) {
        auto end = breakpoints_.end();
        if (groups == kMostPasses) std::ranges::sort(rest, end, {}, &Breakpoint::ratio);
        if (groups >= kMostPasses)
            end = std::ranges::upper_bound(rest, end, rest->limit, {}, &Breakpoint::ratio);
        const double limit = std::ranges::min_element(rest, end, {}, &Breakpoint::limit)->limit;
        const auto group = rest;
        Entry pivot{0, 0};
        for (auto point = rest; point != end; ++point) {
            if (point->ratio > limit) continue;
            slope -= point->drop;
            if (std::abs(point->entry.value) > std::abs(pivot.value)) pivot = point->entry;
            std::swap(*point, *rest++);
        }
        largest = std::max(largest, std::min(1.0, std::abs(pivot.value)));
        if (std::abs(pivot.value) < kLeastShare * largest) continue;
        best = pivot;
        flipped = group;
    }
    if (slope > 0) return std::nullopt;
    flips_.clear();
    for (auto point = breakpoints_.begin(); point != flipped; ++point)
        flips_.push_back(point->entry.index);
    return best;
}

}  // namespace rltasl::lp
