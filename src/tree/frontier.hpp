#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "support/statistics.hpp"
#include "tree/node_queue.hpp"
#include "tree/observer.hpp"

namespace rltasl {

/// The state of a tree: the open nodes, those in the threads' hands or on loan, and the bound of
/// the closed ones. Together they cover the root's box at all times. Callers must take turns,
/// except that each may work on the node in its own hand.
class Frontier {
  public:
    enum class Loan : std::int64_t {};

    /// Warm starts take at most about `warm_start_budget` bytes. If it `is_stored`, it keeps each
    /// node in hand as it was taken.
    Frontier(int hands, double warm_start_budget, Observers observers = {}, bool is_stored = false);

    /// Numbers a new node and returns that, or else closes it if its bound reaches `cutoff`.
    std::optional<std::int64_t> admit(Node node, double cutoff = kInfinity);

    /// Moves an open node into an empty hand.
    Node& take(int hand, std::int64_t number);

    /// Empties a hand, whose node's children must have been admitted.
    void close_in_hand(int hand, Closure closure);

    /// Returns what is in a hand to the open nodes.
    void put_back(int hand);

    /// Sets aside up to `count` of the lowest open nodes that are below `cutoff`.
    [[nodiscard]] Loan lend(std::int64_t count, double cutoff);
    [[nodiscard]] const std::vector<Node>& on_loan(Loan loan) const { return loans_.at(loan); }

    [[nodiscard]] std::size_t loan_count() const { return loans_.size(); }

    /// Forgets those nodes. What others have not taken their place for must have that bound.
    void write_off(Loan loan, double bound);

    /// Gives the tree all that is not closed, and the bound of the rest. See `rltasl::store`.
    void store(TreeState& tree, const Lifting* lifting = nullptr) const;

    [[nodiscard]] double closed_bound() const { return closed_bound_; }

    /// For a resumed tree, before anything else closes. Later global bounds may be found on a box
    /// that lacks the nodes that were closed before, and so count only up to their bound.
    void restore_closed(double bound) { closed_bound_ = highest_global_bound_ = bound; }

    /// Closes every open node, whose bounds still count.
    void close_the_rest();

    /// Notes a bound that holds for every node. Theirs stay as they are, and keep their order.
    void raise_global_bound(double bound) {
        global_bound_ = std::max(global_bound_, std::min(bound, highest_global_bound_));
    }

    [[nodiscard]] bool are_hands_empty() const;
    [[nodiscard]] const NodeQueue& open() const { return open_; }
    [[nodiscard]] const Observers& observers() const { return observers_; }
    [[nodiscard]] double lowest_open_bound() const {
        return std::max(global_bound_, open_.lowest_bound());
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

    /// The one way out of the tree.
    void close(const Node& node, Closure closure);

    Observers observers_;
    NodeQueue open_;
    std::vector<Hand> hands_;
    std::map<Loan, std::vector<Node>> loans_;  ///< Each has its lowest node first.
    std::int64_t last_loan_ = 0;
    bool is_stored_;
    double closed_bound_ = kInfinity;
    double global_bound_ = -kInfinity;
    double highest_global_bound_ = kInfinity;
    std::int64_t admitted_ = 0;
    std::array<Tally, 4> tallies_{
        {{"node", "empty"}, {"node", "cut off"}, {"node", "split"}, {"node", "out of digits"}}};
};

}  // namespace rltasl
