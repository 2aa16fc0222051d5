#include "tree/frontier.hpp"

#include <algorithm>
#include <utility>

#include "support/assertion.hpp"

namespace rltasl {

Frontier::Frontier(int hands, double warm_start_budget, Observers observers, bool is_stored)
    : observers_(std::move(observers)),
      open_(warm_start_budget),
      hands_(hands),
      is_stored_(is_stored) {}

std::optional<std::int64_t> Frontier::admit(Node node, double cutoff) {
    node.number = ++admitted_;
    if (node.bound >= cutoff) {
        close(node, Closure::kBound);
        return std::nullopt;
    }
    open_.push(std::move(node));
    return admitted_;
}

Node& Frontier::take(int hand, std::int64_t number) {
    Hand& own = hands_[hand];
    if (is_stored_) own.as_taken = open_.at(number);
    own.node = open_.pop(number);
    own.bound = own.node->bound;
    return *own.node;
}

void Frontier::close_in_hand(int hand, Closure closure) {
    close(hands_[hand].node.value(), closure);
    hands_[hand] = {};
}

void Frontier::put_back(int hand) {
    // A copy, so that the node stays in hand if memory runs out.
    if (const std::optional<Node>& node = hands_[hand].node) open_.push(*node);
    hands_[hand] = {};
}

void Frontier::close(const Node& node, Closure closure) {
    RLTASL_ASSERT(node.number > node.parent && !std::isnan(node.bound));
    ++tallies_[static_cast<int>(closure)].calls;
    if (closure == Closure::kBound || closure == Closure::kPrecision) {
        closed_bound_ = std::min(closed_bound_, node.bound);
    }
    observers_.notify(&Observer::on_close, node, closure);
}

Frontier::Loan Frontier::lend(std::int64_t count, double cutoff) {
    const Loan loan{++last_loan_};
    std::vector<Node>& nodes = loans_[loan];
    do {
        nodes.push_back(open_.pop(open_.lowest().number));
    } while (std::ssize(nodes) < count && open_.lowest_bound() < cutoff);
    return loan;
}

void Frontier::write_off(Loan loan, double bound) {
    closed_bound_ = std::min(closed_bound_, bound);
    loans_.erase(loan);
}

void Frontier::store(TreeState& tree, const Lifting* lifting) const {
    std::vector<const Node*> nodes = open_.nodes();
    for (const Hand& hand : hands_) {
        if (hand.as_taken) nodes.push_back(&*hand.as_taken);
    }
    for (const auto& [loan, lent] : loans_) {
        for (const Node& node : lent) nodes.push_back(&node);
    }
    rltasl::store(nodes, tree, lifting);
    for (StoredNode& node : tree.open) node.bound = std::max(node.bound, global_bound_);
    tree.closed_bound = std::max(closed_bound_, global_bound_);
}

void Frontier::close_the_rest() {
    while (!open_.empty()) close(open_.pop(open_.lowest().number), Closure::kBound);
}

bool Frontier::are_hands_empty() const {
    return std::ranges::none_of(hands_, [](const Hand& hand) { return hand.node.has_value(); });
}

double Frontier::lowest_bound() const {
    double lowest = std::min(open_.lowest_bound(), closed_bound_);
    for (const Hand& hand : hands_) lowest = std::min(lowest, hand.bound);
    for (const auto& [loan, nodes] : loans_) lowest = std::min(lowest, nodes.front().bound);
    return std::max(global_bound_, lowest);
}

}  // namespace rltasl
