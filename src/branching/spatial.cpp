#include <algorithm>
#include <optional>

#include "branching/rule.hpp"

namespace rltasl {
namespace {

/// An infinite range is not split further out than this, where doubles are already 1e-7 apart.
constexpr double kFarthestSplit = 1e9;

/// Widths count as shares of the first range, or of this: beside a vast one all would look like 0.
constexpr double kWidestYardstick = 1e6;

std::optional<Split> split_near(const BranchingRequest& request, VariableId j, double value) {
    const Variable& variable = request.context.model().variables[j];
    const Interval range = request.box[j];
    // The children of a narrower range would differ by less than an LP can tell.
    constexpr double kLeastWidth = 1e-9;
    constexpr double kLeastRelativeWidth = 1e-12;  // Some thousands of ulps.
    // Propagation can tell more, for a variable of which only the digits matter.
    const double least = std::abs(range.clamp(0));
    const double scale =
        std::min({1.0, variable.bounds.width(), request.facts.is_fine[j] && least > 0 ? least : 1});
    if (range.width() <= kLeastWidth * scale + kLeastRelativeWidth * least) return std::nullopt;

    // A vast range is searched outward from its small end, as an infinite one is.
    constexpr double kVast = 1e6;  // In units. Halving would take twenty levels to get down to one.
    // In units, so that a stray LP point cannot leave a vast child.
    constexpr double kLongestStride = 1e3;
    constexpr double kShortestStride = 3;  // In units, so that the ends move out geometrically.
    const double anchor = range.clamp(0);
    const double unit = std::max(1.0, std::abs(anchor));
    double at = 0;
    if (range.width() > kVast * std::max(unit, range.is_finite() ? std::abs(value) : 0)) {
        if (!range.is_finite() && unit > kFarthestSplit) return std::nullopt;
        const Interval near{anchor - kLongestStride * unit, anchor + kLongestStride * unit};
        const double step = std::min(range.width() / 4, kShortestStride * unit);
        at = near.clamp(
            std::isinf(range.lower) && std::isinf(range.upper) ? value : value + (value - anchor));
        at = Interval{range.lower + step, range.upper - step}.clamp(at);
    } else {
        // Between cutting off the point and balancing the children.
        constexpr double kPullToCentre = 0.5;
        constexpr double kLeastShare = 0.1;  // Of the width for each child, so that both shrink.
        const bool is_plain = !request.context.plan.learns_to_branch;
        const double pull = is_plain ? 0 : kPullToCentre;
        const double margin = kLeastShare * range.width();
        at = Interval{range.lower + margin, range.upper - margin}.clamp(
            value + pull * (range.centre() - value));
    }
    if (variable.is_integer && std::floor(at) + 1 == std::floor(at)) return std::nullopt;
    const auto share = [&](double kept) {
        return range.is_finite()
                   ? (range.width() - kept) / std::min(variable.bounds.width(), kWidestYardstick)
                   : 1;
    };
    return Split{j, at, true, {share(at - range.lower), share(range.upper - at)}};
}

}  // namespace

/// On the variables whose products the relaxation gets wrong.
std::vector<Split> split_violated_products(const BranchingRequest& request) {
    if (request.guide() == nullptr) return {};
    std::vector<Split> splits;
    double largest = 0;
    for (const VariableId j : request.box.ids()) {
        if (!(request.bound.violations[j] > 0)) continue;
        if (auto split = split_near(request, j, (*request.bound.point)[j])) {
            split->weight = request.bound.violations[j];
            largest = std::max(largest, split->weight);
            splits.push_back(*split);
        }
    }
    for (Split& split : splits) split.weight /= largest;
    // Of the largest violation. It keeps trials from variables that hardly matter.
    constexpr double kLeastWeight = 0.01;
    std::erase_if(splits, [](const Split& split) { return !(split.weight >= kLeastWeight); });
    return splits;
}

/// The last resort, when the relaxation gives no hint.
std::vector<Split> split_widest_range(const BranchingRequest& request) {
    std::optional<Split> widest;
    double largest = 0;
    for (const VariableId j : request.box.ids()) {
        const Variable& variable = request.context.model().variables[j];
        const Interval range = request.box[j];
        if (!request.facts.is_nonlinear[j] && !(variable.is_integer && range.is_finite())) continue;
        // Among infinite ranges, the one that has been pushed out least.
        const double size =
            range.is_finite()
                ? std::min(1.0, range.width() / std::min(variable.bounds.width(), kWidestYardstick))
                : 1 + 1 / (1 + std::abs(range.clamp(0)));
        const auto split =
            split_near(request, j, range.is_finite() ? range.centre() : range.clamp(0));
        if (split && size > largest) {
            largest = size;
            widest = split;
        }
    }
    if (!widest) return {};
    // Splitting finite ranges cannot make up for a missing bound.
    const auto is_infinite = [&](VariableId j) {
        return request.facts.is_nonlinear[j] && !request.box[j].is_finite();
    };
    if (!request.has_bound && !is_infinite(widest->variable) && request.bound.point &&
        std::ranges::any_of(request.context.lifted.nonlinear_variables, is_infinite)) {
        return {};
    }
    return {*widest};
}

}  // namespace rltasl
