#pragma once

#include "bounding/simplex/obbt.hpp"
#include "context/context.hpp"
#include "support/budget.hpp"
#include "support/statistics.hpp"
#include "tree/node.hpp"

namespace rltasl {

/// Decides where OBBT runs, on which variables and for how long. The paper makes one full round at
/// the root.
class ObbtSchedule {
  public:
    /// The context must outlive this.
    explicit ObbtSchedule(const Context& context);

    [[nodiscard]] bool is_due(const Node& node, Work search_work) const;

    /// Runs one round for a node whose relaxation gave `bound`.
    [[nodiscard]] Tightening tighten(Node& node, const Bound& bound, LinearRelaxation& relaxation,
                                     Statistics& statistics);

    /// Notes what the last round made of the node. Returns whether another is worth it.
    [[nodiscard]] bool has_paid(const Node& before, const Node& after);

    [[nodiscard]] Work work() const { return budget_.spent; }
    void note_in(Ledger& ledger) const { ledger.note("obbt", budget_); }

  private:
    const Context& context_;
    bool is_adaptive_;
    std::vector<VariableId> variables_;
    Budget budget_ = context_.ledger().continued("obbt", {.least_share = 0.01, .most_share = 0.25});
    Work last_work_ = 0;  ///< Of a round that the budget has not seen yet.
};

}  // namespace rltasl
