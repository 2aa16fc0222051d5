#include <algorithm>

#include "branching/rule.hpp"
#include "model/feasibility.hpp"

namespace rltasl {

std::vector<Split> split_fractional_integers(const BranchingRequest& request) {
    // A smaller fraction may be only the error of a rough point.
    constexpr double kRoughlyWhole = 0.02;
    const Point* const point = request.guide();
    if (point == nullptr) return {};
    const bool is_rough = request.bound.is_rough;
    std::vector<Split> splits;
    for (const VariableId j : request.facts.integers) {
        // A first-order point is rough, and judges nonlinear integers by their products.
        if (is_rough && request.facts.is_nonlinear[j]) continue;
        const double value = request.box[j].clamp((*point)[j]);
        if (is_whole(value)) continue;
        const double fraction = value - std::floor(value);
        if (!is_rough || std::min(fraction, 1 - fraction) > kRoughlyWhole)
            splits.push_back({j, value, false, {fraction, 1 - fraction}});
    }
    return splits;
}

/// An integer at 1e-7 passes for 0, and yet switches a row with a big M on.
std::vector<Split> split_nearly_whole_integers(const BranchingRequest& request) {
    constexpr double kLargestLeverage = 1e12;  // In place of an infinite one.
    constexpr double kBeyondFloat = 1e4;       // A first-order point has about four digits.
    const Point* const point = request.guide();
    if (point == nullptr) return {};
    std::vector<Split> splits;
    for (const VariableId j : request.facts.integers) {
        if (request.box[j].is_point()) continue;
        const double value = request.box[j].clamp((*point)[j]);
        const double leverage = request.facts.leverages[j];
        const double effect =
            std::abs(value - std::round(value)) * std::min(leverage, kLargestLeverage);
        const bool matters = request.bound.is_rough
                                 ? !request.facts.is_nonlinear[j] && leverage >= kBeyondFloat
                                 : effect > request.context.plan.feasibility_tolerance;
        if (matters) splits.push_back({j, value, false, {0.5, 0.5}});
    }
    return splits;
}

}  // namespace rltasl
