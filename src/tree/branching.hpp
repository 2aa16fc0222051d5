#pragma once

#include <array>
#include <functional>
#include <optional>

#include "context/context.hpp"
#include "support/budget.hpp"
#include "tree/pseudo_costs.hpp"

namespace rltasl {

/// Chooses how to split a node: at a fractional integer, else in a violated relation, else on a
/// variable whose products the relaxation gets wrong.
class Brancher {
  public:
    /// Bounds a child quickly. It may tighten the child's box.
    using Probe = std::function<Bound(Node&)>;

    /// The context must outlive this.
    explicit Brancher(const Context& context);

    /// Two children that cover `node`, the more promising first; none if it cannot be split.
    [[nodiscard]] std::vector<Node> branch(const Node& node, const Bound& bound, const Probe& probe,
                                           Work search_work);

    /// Notes the value of a node's relaxation.
    void learn(const Node& node, double value);

    [[nodiscard]] const PseudoCosts& pseudo_costs() const { return pseudo_costs_; }
    [[nodiscard]] Work work() const { return probing_.spent; }
    void note_in(Ledger& ledger) const { ledger.note("probing", probing_); }

  private:
    struct Split {
        VariableId variable;
        double at;
        bool is_spatial;
        std::array<double, 2> distances;
        double weight = 1;  ///< How much the relaxation suggests it, whatever history says.

        [[nodiscard]] Origin origin(int side, double parent_value) const {
            return {variable, side == 1, is_spatial, distances[side], parent_value};
        }
    };

    void keep_highest_priority(std::vector<Split>& splits) const;
    [[nodiscard]] std::vector<Split> integer_splits(const Node& node, const Bound& bound) const;
    [[nodiscard]] std::vector<Split> nearly_whole_splits(const Node& node,
                                                         const Bound& bound) const;
    [[nodiscard]] std::vector<Split> spatial_splits(const Node& node, const Bound& bound) const;
    [[nodiscard]] std::optional<Split> widest_split(const Node& node, const Bound& bound) const;
    [[nodiscard]] std::optional<Split> split_near(const Node& node, VariableId j,
                                                  double value) const;
    [[nodiscard]] std::vector<Node> children(const Node& node, const Bound& bound,
                                             const Split& split) const;
    [[nodiscard]] std::vector<Node> best_children(const Node& node, const Bound& bound,
                                                  std::vector<Split> splits, const Probe& probe,
                                                  Work search_work);

    const Context& context_;
    IndexedVector<VariableId, bool> is_nonlinear_;
    IndexedVector<VariableId, bool> is_fine_;
    Point leverages_;  ///< Empty if there are no integers.
    PseudoCosts pseudo_costs_;
    Budget probing_ =
        context_.ledger().continued("probing", {.least_share = 0.3, .most_share = 0.3});
};

}  // namespace rltasl
