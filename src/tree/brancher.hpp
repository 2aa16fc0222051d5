#pragma once

#include <functional>

#include "schedule/scheduler.hpp"
#include "tree/observer.hpp"

namespace rltasl {

/// Splits a node in the way that promises most, among those that the branching rules propose.
class Brancher {
  public:
    /// Bounds a child quickly, for strong branching. It may tighten the child.
    using Trial = std::function<Bound(Node&)>;

    /// The references must outlive this.
    Brancher(const Context& context, Scheduler& scheduler, const Observers& observers,
             Statistics& statistics);

    /// Two children that cover `node`, the more promising first; none if it cannot be split. `box`
    /// is the node's, and must be so again after each trial.
    [[nodiscard]] std::vector<Node> branch(Node& node, const Box& box, const Bound& bound,
                                           const Trial& trial);

    /// Notes the value of a node's relaxation.
    void learn(const Node& node, double value);

    [[nodiscard]] const PseudoCosts& pseudo_costs() const { return pseudo_costs_; }

  private:
    [[nodiscard]] std::vector<Split> candidates(const BranchingRequest& request);
    [[nodiscard]] std::vector<Node> children(Node& node, const BranchingRequest& request,
                                             const Split& split) const;
    [[nodiscard]] std::vector<Node> best_children(Node& node, const BranchingRequest& request,
                                                  std::span<const Split> splits,
                                                  const Trial& trial);

    const Context& context_;
    const Observers& observers_;
    const BranchingFacts& facts_;
    std::vector<std::pair<SplitRule*, Tally*>> rules_;
    PseudoCosts pseudo_costs_;
    Scheduler& scheduler_;
    Scheduler::Account& trials_ = scheduler_.open("strong branching", Aim::kSmallerTree,
                                                  {.least_share = 0.3, .most_share = 0.3});
    Tally& trial_tally_;
};

}  // namespace rltasl
