#include "tree/branching.hpp"

#include <algorithm>
#include <utility>

#include "model/feasibility.hpp"
#include "tree/relation_branching.hpp"

namespace rltasl {
namespace {

/// An infinite range is not split further out than this, where doubles are already 1e-7 apart.
constexpr double kFarthestSplit = 1e9;

/// Widths count as shares of the first range, or of this: beside a vast one all would look like 0.
constexpr double kWidestYardstick = 1e6;

}  // namespace

Brancher::Brancher(const Context& context)
    : context_(context),
      is_nonlinear_(context.model().nonlinear_variables()),
      is_fine_(find_fine_variables(context.model())),
      leverages_(context.model().has_integers() ? find_leverages(context.presolved.exact)
                                                : Point()),
      pseudo_costs_(context.model().variables.size()) {
    if (context.resumed != nullptr) pseudo_costs_.restore(context.resumed->gains);
}

std::vector<Node> Brancher::branch(const Node& node, const Bound& bound, const Probe& probe,
                                   Work search_work) {
    const bool is_usable = bound.point && node.bound > -kInfinity && !bound.violations.empty();
    if (is_usable) {
        std::vector<Split> splits = integer_splits(node, bound);
        if (splits.empty()) {
            if (auto halves = split_relation(context_.model(), node, &*bound.point);
                !halves.empty()) {
                return halves;
            }
            splits = nearly_whole_splits(node, bound);
        }
        if (splits.empty()) splits = spatial_splits(node, bound);
        if (!splits.empty()) {
            keep_highest_priority(splits);
            return best_children(node, bound, std::move(splits), probe, search_work);
        }
    }
    if (auto halves = split_relation(context_.model(), node, nullptr); !halves.empty()) {
        return halves;
    }
    const std::optional<Split> split = widest_split(node, bound);
    return split ? children(node, bound, *split) : std::vector<Node>{};
}

void Brancher::learn(const Node& node, double value) {
    if (!node.origin) return;
    const double gain = std::min(value, context_.incumbent.cutoff()) - node.origin->parent_value;
    if (std::isfinite(gain)) pseudo_costs_.record(*node.origin, gain);
}

void Brancher::keep_highest_priority(std::vector<Split>& splits) const {
    const auto priority = [&](const Split& split) {
        return context_.model().variables[split.variable].priority;
    };
    const int highest = priority(*std::ranges::max_element(splits, {}, priority));
    std::erase_if(splits, [&](const Split& split) { return priority(split) < highest; });
}

std::vector<Brancher::Split> Brancher::integer_splits(const Node& node, const Bound& bound) const {
    // A smaller fraction may be only the error of a rough point.
    constexpr double kRoughlyWhole = 0.02;
    std::vector<Split> splits;
    for (const VariableId j : node.box.ids()) {
        // A first-order point is rough, and judges nonlinear integers by their products.
        if (!context_.model().variables[j].is_integer || (bound.is_rough && is_nonlinear_[j])) {
            continue;
        }
        const double value = node.box[j].clamp((*bound.point)[j]);
        const double fraction = value - std::floor(value);
        if (is_whole(value) ||
            (bound.is_rough && std::min(fraction, 1 - fraction) <= kRoughlyWhole)) {
            continue;
        }
        splits.push_back({j, value, false, {fraction, 1 - fraction}});
    }
    return splits;
}

/// An integer at 1e-7 passes for 0, and yet switches a row with a big M on.
std::vector<Brancher::Split> Brancher::nearly_whole_splits(const Node& node,
                                                           const Bound& bound) const {
    std::vector<Split> splits;
    for (const VariableId j : leverages_.ids()) {
        if (!context_.model().variables[j].is_integer || node.box[j].is_point()) continue;
        const double value = node.box[j].clamp((*bound.point)[j]);
        constexpr double kLargestLeverage = 1e12;  // In place of an infinite one.
        constexpr double kBeyondFloat = 1e4;       // A first-order point has about four digits.
        const double effect =
            std::abs(value - std::round(value)) * std::min(leverages_[j], kLargestLeverage);
        const bool matters = bound.is_rough ? !is_nonlinear_[j] && leverages_[j] >= kBeyondFloat
                                            : effect > context_.plan.feasibility_tolerance;
        if (matters) splits.push_back({j, value, false, {0.5, 0.5}});
    }
    return splits;
}

std::vector<Brancher::Split> Brancher::spatial_splits(const Node& node, const Bound& bound) const {
    std::vector<Split> splits;
    double largest = 0;
    for (const VariableId j : node.box.ids()) {
        if (!(bound.violations[j] > 0)) continue;
        if (auto split = split_near(node, j, (*bound.point)[j])) {
            split->weight = bound.violations[j];
            largest = std::max(largest, split->weight);
            splits.push_back(*split);
        }
    }
    for (Split& split : splits) split.weight /= largest;
    // Of the largest violation. It keeps probes from variables that hardly matter.
    constexpr double kLeastWeight = 0.01;
    std::erase_if(splits, [](const Split& split) { return !(split.weight >= kLeastWeight); });
    return splits;
}

/// The last resort, when the relaxation gives no hint.
std::optional<Brancher::Split> Brancher::widest_split(const Node& node, const Bound& bound) const {
    std::optional<Split> widest;
    double largest = 0;
    for (const VariableId j : node.box.ids()) {
        const Variable& variable = context_.model().variables[j];
        const Interval range = node.box[j];
        if (!is_nonlinear_[j] && !(variable.is_integer && range.is_finite())) continue;
        // Among infinite ranges, the one that has been pushed out least.
        const double size =
            range.is_finite()
                ? std::min(1.0, range.width() / std::min(variable.bounds.width(), kWidestYardstick))
                : 1 + 1 / (1 + std::abs(range.clamp(0)));
        const auto split = split_near(node, j, range.is_finite() ? range.centre() : range.clamp(0));
        if (split && size > largest) {
            largest = size;
            widest = split;
        }
    }
    // Splitting finite ranges cannot make up for a missing bound.
    const auto is_infinite = [&](VariableId j) {
        return is_nonlinear_[j] && !node.box[j].is_finite();
    };
    if (widest && node.bound == -kInfinity && !is_infinite(widest->variable) && bound.point &&
        std::ranges::any_of(context_.lifted.nonlinear_variables, is_infinite)) {
        return std::nullopt;
    }
    return widest;
}

std::optional<Brancher::Split> Brancher::split_near(const Node& node, VariableId j,
                                                    double value) const {
    const Variable& variable = context_.model().variables[j];
    const Interval range = node.box[j];
    // The children of a narrower range would differ by less than an LP can tell.
    constexpr double kLeastWidth = 1e-9;
    constexpr double kLeastRelativeWidth = 1e-12;  // Some thousands of ulps.
    // Propagation can tell more, for a variable of which only the digits matter.
    const double least = std::abs(range.clamp(0));
    const double scale =
        std::min({1.0, variable.bounds.width(), is_fine_[j] && least > 0 ? least : 1});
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
        const bool is_plain = !context_.plan.learns_to_branch;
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

std::vector<Node> Brancher::children(const Node& node, const Bound& bound,
                                     const Split& split) const {
    std::vector<Node> halves{node.child(), node.child()};
    const VariableId j = split.variable;
    const bool is_integer = context_.model().variables[j].is_integer;
    const double cut =
        is_integer ? std::min(std::floor(split.at), node.box[j].upper - 1) : split.at;
    halves[0].box[j].upper = cut;
    halves[1].box[j].lower = is_integer ? cut + 1 : cut;
    if (auto& upper = halves[1].proof) halves[0].proof = upper->split(j, halves[1].box[j].lower);
    for (const int side : {0, 1}) {
        halves[side].changed.push_back(j);
        halves[side].origin = split.origin(side, bound.value);
    }
    // Fixing a binary to 1 settles more, so a dive leans upward.
    constexpr double kRoundsUpFrom = 0.3;
    const double value = bound.point ? (*bound.point)[j] : cut;
    if (value > cut + (is_integer ? kRoundsUpFrom : 0)) std::swap(halves[0], halves[1]);
    return halves;
}

/// Reliability branching (Achterberg, Koch and Martin, 2005): trusts the pseudo-costs of variables
/// with some history, and tries out the others.
std::vector<Node> Brancher::best_children(const Node& node, const Bound& bound,
                                          std::vector<Split> splits, const Probe& probe,
                                          Work search_work) {
    if (bound.is_rough || !context_.plan.learns_to_branch) {
        const auto hint = [](const Split& split) {
            return split.is_spatial ? split.weight : std::ranges::min(split.distances);
        };
        return children(node, bound, *std::ranges::max_element(splits, {}, hint));
    }
    const double cutoff = context_.incumbent.cutoff();
    // A tiny floor on the gains lets a product still rank splits that gain on one side only.
    constexpr double kLeastGain = 1e-6;  // Of the gap.
    // A spatial split that gains less says nothing, and the violations decide. On public
    // continuous models this took about a seventh less time than the same floor for both.
    constexpr double kLeastSpatialGain = 1e-3;
    constexpr double kAssumedGap = 1e-3;  // Of the bound, while there is no incumbent.
    // Much of a spatial split's gain comes only after further splits, so one side counts a little.
    constexpr double kShareOfHigh = 0.01;
    const double least_gain =
        (splits[0].is_spatial ? kLeastSpatialGain : kLeastGain) *
        (cutoff < kInfinity ? cutoff - node.bound : kAssumedGap * (1 + std::abs(node.bound)));
    const auto score = [&](const Split& split, double down, double up) {
        const auto [low, high] =
            std::minmax({std::max(down, least_gain), std::max(up, least_gain)});
        return split.is_spatial ? split.weight * std::sqrt((low + kShareOfHigh * high) * high)
                                : low * high;
    };
    const auto expected = [&](const Split& split) {
        return score(split, pseudo_costs_.estimate(split.origin(0, bound.value)),
                     pseudo_costs_.estimate(split.origin(1, bound.value)));
    };
    std::ranges::stable_sort(splits, std::greater<>{}, expected);

    // A spatial split's gain depends on the box, so it takes more trials to know.
    constexpr int kSpatialTrials = 4;
    const int reliable = splits[0].is_spatial ? kSpatialTrials : 1;
    // Candidates in a row that fail to beat the best. They are sorted, so later ones seldom do.
    constexpr int kLookahead = 4;
    constexpr Work kHeadStart = 3e5;  // Lets the first splits, which matter most, be probed.
    const Work allowance = context_.plan.is_neighbourhood ? 0 : kHeadStart;
    std::vector<Node> best;
    double best_score = -1;
    int misses = 0;
    for (const Split& split : splits) {
        const bool is_known =
            std::min(pseudo_costs_.observations(split.origin(0, bound.value)),
                     pseudo_costs_.observations(split.origin(1, bound.value))) >= reliable;
        const bool is_probed = !is_known && splits.size() > 1 &&
                               probing_.allows(search_work + allowance) &&
                               !context_.limits.deadline.reached();
        if (!is_probed && expected(split) <= best_score) continue;
        std::vector<Node> halves = children(node, bound, split);
        double own_score = expected(split);
        if (is_probed) {
            std::array<double, 2> gains{};
            for (const int side : {0, 1}) {
                const Bound trial = probe(halves[side]);
                probing_.record(trial.work, true);
                learn(halves[side], trial.value);
                halves[side].bound = std::max(node.bound, trial.value);
                gains[side] = trial.value - node.bound;
            }
            if (std::max(halves[0].bound, halves[1].bound) >= cutoff) return halves;
            own_score = score(split, gains[0], gains[1]);
        }
        if (own_score > best_score || best.empty()) {
            best = std::move(halves);
            best_score = own_score;
            misses = 0;
        } else if (++misses >= kLookahead) {
            break;
        }
    }
    return best;
}

}  // namespace rltasl
