#pragma once

#include "context/context.hpp"
#include "tree/frontier.hpp"

namespace rltasl {

/// Follows a tree search. Its calls come one at a time, while no thread changes the tree.
class Observer {
  public:
    virtual ~Observer() = default;

    /// After a node has left the tree, and its children have entered it.
    virtual void on_settled(const Frontier& /*frontier*/) {}
    [[nodiscard]] virtual std::optional<Status> reason_to_stop() { return std::nullopt; }
    virtual void conclude(SearchOutcome& /*outcome*/) {}
};

}  // namespace rltasl
