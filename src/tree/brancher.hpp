#pragma once

#include <functional>

#include "support/budget.hpp"
#include "tree/observer.hpp"

namespace rltasl {

/// Splits a node in the way that promises most, among those that the branching rules propose.
class Brancher {
  public:
    /// Bounds a child quickly, for strong branching. It may tighten the child.
    using Trial = std::function<Bound(Node&)>;

    /// The references must outlive this.
    Brancher(const Context& context, const Observers& observers, Statistics& statistics);

    /// Two children that cover `node`, the more promising first; none if it cannot be split. `box`
    /// is the node's, and must be so again after each trial.
    [[nodiscard]] std::vector<Node> branch(Node& node, const Box& box, const Bound& bound,
                                           const Trial& trial, Work search_work);

    /// Notes the value of a node's relaxation.
    void learn(const Node& node, double value);

    [[nodiscard]] const PseudoCosts& pseudo_costs() const { return pseudo_costs_; }
    [[nodiscard]] Work work() const { return trials_.spent; }
    void note_in(Ledger& ledger) const { ledger.note("probing", trials_); }

  private:
    [[nodiscard]] std::vector<Split> candidates(const BranchingRequest& request);
    [[nodiscard]] std::vector<Node> children(Node& node, const BranchingRequest& request,
                                             const Split& split) const;
    [[nodiscard]] std::vector<Node> best_children(Node& node, const BranchingRequest& request,
                                                  std::span<const Split> splits, const Trial& trial,
                                                  Work search_work);

    const Context& context_;
    const Observers& observers_;
    const BranchingFacts& facts_;
    std::vector<std::pair<SplitRule*, Tally*>> rules_;
    PseudoCosts pseudo_costs_;
    Budget trials_ =
        context_.ledger().continued("probing", {.least_share = 0.3, .most_share = 0.3});
};

}  // namespace rltasl
