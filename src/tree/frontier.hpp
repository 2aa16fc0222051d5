#pragma once

#include <array>
#include <map>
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

/// The state of a tree: the open nodes, those in the threads' hands or on loan, and the bound of
/// the closed ones. Together they cover the root's box at all times. Callers must take turns,
/// except that each may work on the node in its own hand.
class Frontier {
  public:
    enum class Loan : std::int64_t {};

    /// Warm starts take at most about `warm_start_budget` bytes. If it `is_stored`, it keeps each
    /// node in hand as it was taken.
    Frontier(int hands, double warm_start_budget, bool is_stored = false);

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

    /// Sets aside up to `count` of the lowest open nodes that are below `cutoff`.
    [[nodiscard]] Loan lend(std::int64_t count, double cutoff);
    [[nodiscard]] const std::vector<Node>& on_loan(Loan loan) const { return loans_.at(loan); }

    /// Forgets those nodes. What others have not taken their place for must have that bound.
    void write_off(Loan loan, double bound);

    /// Gives the tree all that is not closed, and the bound of the rest. With a lifting, the
    /// nodes keep their warm starts.
    void store(TreeState& tree, const Lifting* lifting = nullptr) const;

    [[nodiscard]] double closed_bound() const { return closed_bound_; }

    /// For a tree whose open nodes have been pushed.
    void restore_closed(double bound) { closed_bound_ = std::min(closed_bound_, bound); }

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
        std::optional<Node> as_taken;
    };

    NodeQueue open_;
    std::vector<Hand> hands_;
    std::map<Loan, std::vector<Node>> loans_;  ///< Each has its lowest node first.
    std::int64_t last_loan_ = 0;
    bool is_stored_;
    double closed_bound_ = kInfinity;
    double floor_ = -kInfinity;
    std::int64_t admitted_ = 0;
    std::array<Tally, 4> tallies_{
        {{"node", "empty"}, {"node", "cut off"}, {"node", "split"}, {"node", "out of digits"}}};
};

}  // namespace rltasl
