#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "tree/node.hpp"

namespace rltasl {

/// The open nodes, by bound and by number.
class NodeQueue {
  public:
    /// Warm starts take at most about `warm_start_budget` bytes: the worst nodes lose theirs.
    explicit NodeQueue(double warm_start_budget) : budget_(warm_start_budget) {}

    /// If this throws, the node's bound is no longer accounted for.
    void push(Node node);
    [[nodiscard]] Node pop(std::int64_t number);

    // The queue must have the node. Ties go to the newest, which keeps the search deep.
    [[nodiscard]] const Node& at(std::int64_t number) const { return entries_.at(number).node; }
    [[nodiscard]] const Node& lowest() const { return at(-by_bound_.begin()->second); }
    [[nodiscard]] const Node& newest() const { return entries_.rbegin()->second.node; }

    [[nodiscard]] bool empty() const { return by_bound_.empty(); }
    [[nodiscard]] std::int64_t size() const { return std::ssize(by_bound_); }
    [[nodiscard]] double lowest_bound() const {
        return empty() ? kInfinity : by_bound_.begin()->first;
    }

    /// The oldest first.
    [[nodiscard]] std::vector<const Node*> nodes() const;

  private:
    struct Entry {
        Node node;
        double warm_start_bytes;
    };

    void shed_warm_starts();

    std::map<std::int64_t, Entry> entries_;
    std::set<std::pair<double, std::int64_t>> by_bound_;  ///< With the node's number, negated.
    double budget_;
    double warm_start_bytes_ = 0;
};

}  // namespace rltasl
