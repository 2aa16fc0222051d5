#include "tree/frontier.hpp"

#include <algorithm>
#include <utility>

#include "support/assertion.hpp"

namespace rltasl {

Frontier::Frontier(int hands, double warm_start_budget, bool is_stored)
    : open_(warm_start_budget), hands_(hands), is_stored_(is_stored) {}

Node Frontier::admit(Node node) {
    node.number = ++admitted_;
    return node;
}

void Frontier::hold(int hand, std::optional<Node> node) {
    hands_[hand].bound = node ? node->bound : kInfinity;
    if (is_stored_) hands_[hand].as_taken = node;
    hands_[hand].node = std::move(node);
}

void Frontier::put_back(int hand) {
    const Node* node = in_hand(hand);
    if (node == nullptr) return;
    open_.push(*node);  // A copy, so that the node stays in hand if memory runs out.
    hold(hand, std::nullopt);
}

Node* Frontier::in_hand(int hand) {
    std::optional<Node>& node = hands_[hand].node;
    return node ? &*node : nullptr;
}

void Frontier::close(const Node& node, Reason reason) {
    RLTASL_ASSERT(node.number > node.parent && !std::isnan(node.bound));
    ++tallies_[static_cast<int>(reason)].calls;
    if (reason == Reason::kBound || reason == Reason::kPrecision) {
        closed_bound_ = std::min(closed_bound_, node.bound);
    }
    if (!node.proof || reason == Reason::kSplit) return;
    ProofCase closing = *node.proof;
    if (reason == Reason::kEmpty) closing.note_empty();
    closing.close();
}

Frontier::Loan Frontier::lend(std::int64_t count, double cutoff) {
    const Loan loan{++last_loan_};
    std::vector<Node>& nodes = loans_[loan];
    do {
        nodes.push_back(open_.pop_lowest_bound());
    } while (std::ssize(nodes) < count && open_.lowest_bound() < cutoff);
    return loan;
}

void Frontier::write_off(Loan loan, double bound) {
    restore_closed(bound);
    loans_.erase(loan);
}

void Frontier::store(TreeState& tree, const Lifting* lifting) const {
    open_.store(tree, lifting);
    const auto add = [&](const Node& node) {
        tree.open.push_back(stored(node, differences_between(node.box, tree.box), lifting));
    };
    for (const Hand& hand : hands_) {
        if (hand.as_taken) add(*hand.as_taken);
    }
    for (const auto& [loan, nodes] : loans_) {
        for (const Node& node : nodes) add(node);
    }
    for (StoredNode& node : tree.open) node.bound = std::max(node.bound, floor_);
    tree.closed_bound = std::max(closed_bound_, floor_);
}

void Frontier::close_the_rest() {
    while (!open_.empty()) close(open_.pop_lowest_bound(), Reason::kBound);
}

bool Frontier::are_hands_empty() const {
    return std::ranges::none_of(hands_, [](const Hand& hand) { return hand.node.has_value(); });
}

double Frontier::lowest_bound() const {
    double lowest = std::min(open_.lowest_bound(), closed_bound_);
    for (const Hand& hand : hands_) lowest = std::min(lowest, hand.bound);
    for (const auto& [loan, nodes] : loans_) lowest = std::min(lowest, nodes.front().bound);
    return std::max(floor_, lowest);
}

}  // namespace rltasl
