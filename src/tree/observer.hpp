#pragma once

#include <vector>

#include "branching/rule.hpp"
#include "tree/node.hpp"

namespace rltasl {

class Frontier;
class Worker;

struct TreeProgress {
    const Frontier& frontier;
    std::int64_t nodes;  ///< That this search has taken.
};

/// Follows a tree search.
class Observer {
  public:
    virtual ~Observer() = default;

    // These come from the thread that has the node, while other threads may call too. The node may
    // be a trial of strong branching, which never enters the tree.
    virtual void on_take(Node& /*node*/, Worker& /*worker*/) {}
    virtual void on_propagation(Node& /*node*/, const Domain& /*domain*/, Domain::Mark /*since*/,
                                double /*ceiling*/) {}
    virtual void on_bound(Node& /*node*/, const Bound& /*bound*/) {}
    virtual void on_root_bound(double /*bound*/) {}  ///< It holds for the whole tree.
    virtual void on_interval_bound(Node& /*node*/, double /*bound*/) {}
    virtual void on_reductions(Node& /*node*/, const Bound& /*bound*/) {}
    virtual void on_single_point(Node& /*node*/, const Point& /*point*/) {}

    /// The halves are in the order of the split's sides.
    virtual void on_branch(Node& /*node*/, const Split& /*split*/, std::span<Node> /*halves*/) {}

    // These come one at a time, while no other thread changes the tree.
    virtual void on_birth(std::span<Node> /*children*/) {}
    virtual void on_close(const Node& /*node*/, Closure /*closure*/) {}
    virtual void on_point(const TreeProgress& /*progress*/, std::string_view /*source*/) {}

    /// After a node has left the tree and its children have entered it. The worker that has done
    /// that is at rest; it is null if a cluster has.
    virtual void on_settled(const TreeProgress& /*progress*/, const Worker* /*worker*/) {}
    virtual void on_retirement(const Worker& /*worker*/) {}
    [[nodiscard]] virtual std::optional<Status> reason_to_stop(const TreeProgress& /*progress*/) {
        return std::nullopt;
    }
    virtual void conclude(Frontier& /*frontier*/, SearchOutcome& /*outcome*/) {}
};

/// They must outlive the list.
struct Observers {
    std::vector<Observer*> all{};

    template <typename Event, typename... Arguments>
    void notify(Event event, Arguments&&... arguments) const {
        for (Observer* observer : all) (observer->*event)(arguments...);
    }
};

}  // namespace rltasl
