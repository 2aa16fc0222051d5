#include "tree/brancher.hpp"

#include <algorithm>
#include <utility>

#include "model/feasibility.hpp"

namespace rltasl {
namespace {

BranchingFacts find_branching_facts(const LiftedModel& lifted, const ExactModel& exact) {
    const Model& model = lifted.model;
    std::vector<VariableId> integers;
    for (const VariableId j : model.variables.ids()) {
        if (model.variables[j].is_integer) integers.push_back(j);
    }
    return {model.nonlinear_variables(), find_fine_variables(model), std::move(integers),
            model.has_integers() ? find_leverages(exact) : Point()};
}

}  // namespace

Brancher::Brancher(const Context& context, Scheduler& scheduler, const Observers& observers,
                   Statistics& statistics)
    : context_(context),
      observers_(observers),
      facts_(context.lifted.analysis.of<find_branching_facts>(context.presolved.exact)),
      pseudo_costs_(context.model().variables.size()),
      scheduler_(scheduler),
      trial_tally_(statistics.of("branching", "strong branching")) {
    for (const auto& [name, rule] : branching_rules()) {
        if (!context.plan.disabled.has(name))
            rules_.emplace_back(rule, &statistics.of("branching", name));
    }
    if (context.resumed != nullptr) pseudo_costs_.restore(context.resumed->gains);
}

std::vector<Node> Brancher::branch(Node& node, const Box& box, const Bound& bound,
                                   const Trial& trial) {
    const BranchingRequest request{context_, facts_, box, bound, node.bound > -kInfinity};
    std::vector<Split> splits = candidates(request);
    if (splits.empty()) return {};
    if (splits.size() > 1 && !bound.is_rough && context_.plan.learns_to_branch)
        return best_children(node, request, splits, trial);
    const auto hint = [](const Split& split) {
        return split.is_spatial ? split.weight : std::ranges::min(split.distances);
    };
    return children(node, request, *std::ranges::max_element(splits, {}, hint));
}

void Brancher::learn(const Node& node, double value) {
    if (!node.origin) return;
    const double gain = std::min(value, context_.incumbent.cutoff()) - node.origin->parent_value;
    if (std::isfinite(gain)) pseudo_costs_.record(*node.origin, gain);
}

std::vector<Split> Brancher::candidates(const BranchingRequest& request) {
    const auto priority = [&](const Split& split) {
        return context_.model().variables[split.variable].priority;
    };
    for (const auto& [rule, tally] : rules_) {
        CountedCall call(*tally);
        std::vector<Split> splits = rule(request);
        if (!call.succeeds_if(!splits.empty())) continue;
        const int highest = priority(*std::ranges::max_element(splits, {}, priority));
        std::erase_if(splits, [&](const Split& split) { return priority(split) < highest; });
        return splits;
    }
    return {};
}

std::vector<Node> Brancher::children(Node& node, const BranchingRequest& request,
                                     const Split& split) const {
    std::vector<Node> halves;
    halves.reserve(2);
    bool prefers_upper = false;
    if (split.disjunction) {
        for (const std::vector<Deduction>& decisions : split.disjunction->cases) {
            Node& half = halves.emplace_back(node.child());
            half.decisions = decisions;
            for (const auto& [j, range] : decisions) {
                if (intersection(request.box[j], range).is_empty()) half.bound = kInfinity;
            }
        }
    } else {
        const VariableId j = split.variable;
        const bool is_integer = context_.model().variables[j].is_integer;
        const double cut =
            is_integer ? std::min(std::floor(split.at), request.box[j].upper - 1) : split.at;
        const std::array<Interval, 2> ranges{
            {{.upper = cut}, {.lower = is_integer ? cut + 1 : cut}}};
        for (const int side : {0, 1}) {
            Node& half = halves.emplace_back(node.child());
            half.decisions = {{j, ranges[side]}};
            half.origin = split.origin(side, request.bound.value);
        }
        // Fixing a binary to 1 settles more, so a dive leans upward.
        constexpr double kRoundsUpFrom = 0.3;
        const std::optional<Point>& point = request.bound.point;
        prefers_upper = point && (*point)[j] > cut + (is_integer ? kRoundsUpFrom : 0);
    }
    observers_.notify(&Observer::on_branch, node, split, halves);
    if (prefers_upper) std::swap(halves[0], halves[1]);
    return halves;
}

/// Reliability branching (Achterberg, Koch and Martin, 2005): trusts the pseudo-costs of variables
/// with some history, and tries out the others.
std::vector<Node> Brancher::best_children(Node& node, const BranchingRequest& request,
                                          std::span<const Split> splits, const Trial& trial) {
    const Bound& bound = request.bound;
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
    std::vector<std::pair<double, const Split*>> ranking;
    ranking.reserve(splits.size());
    for (const Split& split : splits) ranking.emplace_back(-expected(split), &split);
    std::ranges::sort(ranking);

    // A spatial split's gain depends on the box, so it takes more trials to know.
    constexpr int kSpatialTrials = 4;
    const int reliable = splits[0].is_spatial ? kSpatialTrials : 1;
    // Candidates in a row that fail to beat the best. They are sorted, so later ones seldom do.
    constexpr int kLookahead = 4;
    constexpr Work kAdvance = 9e4;  // Lets the first splits, which matter most, be tried.
    const Work advance = context_.plan.is_neighbourhood ? 0 : kAdvance;
    const bool may_try = !context_.plan.disabled.has("strong branching");
    std::vector<Node> best;
    double best_score = -1;
    int misses = 0;
    for (const auto& [negated_score, candidate] : ranking) {
        const Split& split = *candidate;
        const bool is_known =
            std::min(pseudo_costs_.observations(split.origin(0, bound.value)),
                     pseudo_costs_.observations(split.origin(1, bound.value))) >= reliable;
        const bool is_tried = !is_known && may_try &&
                              scheduler_.allowance(trials_) + advance >= 0 &&
                              !context_.limits.deadline.reached();
        if (!is_tried && expected(split) <= best_score) continue;
        std::vector<Node> halves = children(node, request, split);
        double own_score = expected(split);
        if (is_tried) {
            CountedCall call(trial_tally_);
            std::array<double, 2> gains{};
            for (const int side : {0, 1}) {
                const Bound tried = trial(halves[side]);
                scheduler_.charge(trials_, tried.work, true);
                learn(halves[side], tried.value);
                halves[side].bound = std::max(node.bound, tried.value);
                gains[side] = tried.value - node.bound;
            }
            if (call.succeeds_if(std::max(halves[0].bound, halves[1].bound) >= cutoff))
                return halves;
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
