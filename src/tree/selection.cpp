#include "tree/selection.hpp"

namespace rltasl {
namespace {

/// Going deep finds points early and keeps the queue short, but must not stray far from the bound.
bool is_worth_a_plunge(const Node& node, const SelectionRequest& request) {
    const Context& context = request.context;
    constexpr double kLargestShareOfGap = 0.25;  // SCIP's default for the same rule.
    constexpr int kLongestPlunge = 50;           // So that no thread is lost in one corner.
    constexpr int kLongestPlungeForAPoint = 200;
    const double lowest = request.frontier.lowest_bound();
    const double cutoff = context.incumbent.cutoff();
    if (std::isinf(lowest) || lowest >= cutoff) return false;
    if (cutoff == kInfinity) {
        return context.model().has_integers() && node.depth % kLongestPlungeForAPoint != 0;
    }
    return node.bound <= lowest + kLargestShareOfGap * (cutoff - lowest) &&
           node.depth % kLongestPlunge != 0;
}

const Node* select_child(const SelectionRequest& request) {
    for (const std::int64_t number : request.children) {
        const Node& child = request.frontier.open().at(number);
        if (is_worth_a_plunge(child, request)) return &child;
    }
    return nullptr;
}

/// A plunge that has met a dead end is often one step from a point.
const Node* select_newest(const SelectionRequest& request) {
    constexpr int kLongestPlunge = 300;  // In nodes. With an incumbent, backtracking did not pay.
    const Node& newest = request.frontier.open().newest();
    const bool backtracks = request.context.incumbent.cutoff() == kInfinity &&
                            request.plunge_length < kLongestPlunge &&
                            is_worth_a_plunge(newest, request);
    return backtracks ? &newest : nullptr;
}

const Node* select_best_bound(const SelectionRequest& request) {
    return &request.frontier.open().lowest();
}

}  // namespace

std::span<const Listed<NodeSelector>> node_selectors() {
    static const std::vector<Listed<NodeSelector>> list{
        {"plunge", &select_child},
        {"backtrack", &select_newest},
        {"best bound", &select_best_bound},
    };
    return list;
}

}  // namespace rltasl
