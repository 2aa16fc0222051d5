#pragma once

#include <array>
#include <optional>
#include <vector>

#include "support/statistics.hpp"
#include "tree/node_queue.hpp"

namespace rltasl {

/// Why a node leaves the frontier.
enum class Reason {
    kEmpty,      ///< Tightening left no point that could beat the incumbent.
    kBound,      ///< Its bound reached the cutoff.
    kSplit,      ///< Its children take its place.
    kPrecision,  ///< Splitting can do no more for it, so its bound keeps the gap open.
};

/// The state of a tree: the open nodes, those in the threads' hands, and the bound of the closed
/// ones. Together they cover the root's box at all times. Callers must take turns, except that
/// each may work on the node in its own hand.
class Frontier {
  public:
    /// Warm starts take at most about `warm_start_budget` bytes.
    Frontier(int hands, double warm_start_budget);

    /// Numbers a new node.
    [[nodiscard]] Node admit(Node node);

    void push(Node node) { open_.push(std::move(node)); }

    /// Moves the open node with the lowest bound into an empty hand.
    void take(int hand) { hold(hand, open_.pop_lowest_bound()); }

    /// The open node that was filed last, without its box. Null if there is none.
    [[nodiscard]] const Node* newest() const { return open_.empty() ? nullptr : &open_.newest(); }
    void take_newest(int hand) { hold(hand, open_.pop_newest()); }

    /// Replaces what is in a hand, which must have been closed.
    void hold(int hand, std::optional<Node> node);

    /// Returns what is in a hand to the open nodes.
    void put_back(int hand);

    /// Null if the hand is empty.
    [[nodiscard]] Node* in_hand(int hand);

    /// The one way out of the tree.
    void close(const Node& node, Reason reason);

    /// Closes every open node, whose bounds still count.
    void close_the_rest();

    /// Notes a bound that holds for every node. Theirs stay as they are, and keep their order.
    void raise_floor(double bound) { floor_ = std::max(floor_, bound); }

    [[nodiscard]] bool are_hands_empty() const;
    [[nodiscard]] std::int64_t open_count() const { return open_.size(); }
    [[nodiscard]] double lowest_open_bound() const {
        return std::max(floor_, open_.lowest_bound());
    }

    /// Over all of the root's box that could beat the incumbent.
    [[nodiscard]] double lowest_bound() const;

    /// How many nodes have left for each reason.
    [[nodiscard]] std::span<const Tally> tallies() const { return tallies_; }

  private:
    struct Hand {
        std::optional<Node> node;
        double bound = kInfinity;  ///< The node's when it was taken, which other threads may read.
    };

    NodeQueue open_;
    std::vector<Hand> hands_;
    double closed_bound_ = kInfinity;
    double floor_ = -kInfinity;
    std::int64_t admitted_ = 0;
    std::array<Tally, 4> tallies_{
        {{"node", "empty"}, {"node", "cut off"}, {"node", "split"}, {"node", "out of digits"}}};
};

}  // namespace rltasl
