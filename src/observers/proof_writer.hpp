#pragma once

#include "tree/observer.hpp"

namespace rltasl {

/// Turns the steps of a tree into those of its nodes' proof cases. Every node must have one, and
/// its propagators must be provable. Cuts and OBBT add their own steps.
class ProofWriter final : public Observer {
  public:
    void on_propagation(Node& node, const Domain& domain, Domain::Mark since,
                        double ceiling) override;
    void on_bound(Node& node, const Bound& bound) override;
    void on_interval_bound(Node& node, double bound) override;
    void on_reductions(Node& node, const Bound& bound) override;
    void on_single_point(Node& node, const Point& point) override;
    void on_branch(Node& node, const Split& split, std::span<Node> halves) override;
    void on_birth(std::span<Node> children) override;
    void on_close(const Node& node, Closure closure) override;
    void conclude(Frontier& frontier, SearchOutcome& outcome) override;
};

}  // namespace rltasl
