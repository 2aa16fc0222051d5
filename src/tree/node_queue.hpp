#pragma once

#include <cstdint>
#include <vector>

#include "tree/node.hpp"

namespace rltasl {

/// The open nodes, lowest bound first. Ties go to the newest, which keeps the search deep.
class NodeQueue {
  public:
    /// Warm starts take at most about `warm_start_budget` bytes: the worst nodes lose theirs.
    explicit NodeQueue(double warm_start_budget) : budget_(warm_start_budget) {}

    /// If this throws, the node's bound is no longer accounted for.
    void push(Node node);
    [[nodiscard]] Node pop_lowest_bound();

    [[nodiscard]] bool empty() const { return heap_.empty(); }
    [[nodiscard]] std::int64_t size() const { return std::ssize(heap_); }
    [[nodiscard]] double lowest_bound() const { return empty() ? kInfinity : heap_.front().bound; }

  private:
    struct Entry {
        double bound;
        std::int64_t number;
        double warm_start_bytes;
        std::unique_ptr<Node> node;

        /// Whether this comes later.
        bool operator<(const Entry& other) const {
            return bound != other.bound ? bound > other.bound : number < other.number;
        }
    };

    void shed_warm_starts();

    std::vector<Entry> heap_;
    std::int64_t pushed_ = 0;
    double budget_;
    double warm_start_bytes_ = 0;
};

}  // namespace rltasl
