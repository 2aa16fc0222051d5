#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "tree/node.hpp"

namespace rltasl {

/// The open nodes, by bound and by age. Each is stored as its differences from one box, so its size
/// follows its depth and not the model's.
class NodeQueue {
  public:
    /// Warm starts take at most about `warm_start_budget` bytes: the worst nodes lose theirs.
    explicit NodeQueue(double warm_start_budget) : budget_(warm_start_budget) {}

    /// If this throws, the node's bound is no longer accounted for.
    void push(Node node);

    /// Ties go to the newest, which keeps the search deep.
    [[nodiscard]] Node pop_lowest_bound() { return pop(-by_bound_.begin()->second); }
    [[nodiscard]] Node pop_newest() { return pop(entries_.rbegin()->first); }

    /// The queue must not be empty. The node lacks its box.
    [[nodiscard]] const Node& newest() const { return entries_.rbegin()->second.node; }

    [[nodiscard]] bool empty() const { return by_bound_.empty(); }
    [[nodiscard]] std::int64_t size() const { return std::ssize(by_bound_); }
    [[nodiscard]] double lowest_bound() const {
        return empty() ? kInfinity : by_bound_.begin()->first;
    }

    /// Gives the tree its box and these nodes, oldest first. See `stored` for the lifting.
    void store(TreeState& tree, const Lifting* lifting) const;

    /// What the nodes take, apart from their warm starts.
    [[nodiscard]] std::size_t bytes() const;

  private:
    struct Entry {
        Node node;
        std::vector<Deduction> differences;
        double warm_start_bytes;
    };

    [[nodiscard]] Node pop(std::int64_t number);
    void shed_warm_starts();

    Box reference_;
    std::map<std::int64_t, Entry> entries_;
    std::set<std::pair<double, std::int64_t>> by_bound_;  ///< With the entry's number, negated.
    std::int64_t pushed_ = 0;
    double budget_;
    double warm_start_bytes_ = 0;
};

}  // namespace rltasl
