#pragma once

#include "bounding/simplex/obbt.hpp"
#include "context/context.hpp"
#include "schedule/scheduler.hpp"
#include "support/statistics.hpp"
#include "tree/node.hpp"

namespace rltasl {

/// Decides where OBBT runs, on which variables and for how long. The paper makes one full round at
/// the root.
class NodeObbt {
  public:
    /// The references must outlive this.
    NodeObbt(const Context& context, Scheduler& scheduler);

    [[nodiscard]] bool is_due(const Node& node) const;

    /// Runs one round for a node whose relaxation gave `bound`. Gives the ranges that it narrows,
    /// or nothing if no point is left.
    [[nodiscard]] std::optional<std::vector<Deduction>> run(Node& node, const Box& box,
                                                            const Bound& bound,
                                                            LinearRelaxation& relaxation,
                                                            Statistics& statistics);

    /// Notes what the last round has made of its node. Returns whether another is worth it.
    bool note_gain(int depth, double bound, const Box& box);

  private:
    const Context& context_;
    bool is_adaptive_;
    std::vector<VariableId> variables_;
    Scheduler& scheduler_;
    Scheduler::Account& account_ =
        scheduler_.open("obbt", Aim::kSmallerTree, {.least_share = 0.01, .most_share = 0.25});

    /// The last round, and its node before it.
    struct {
        Work work = 0;
        double bound = 0;
        std::ptrdiff_t finite_ranges = 0;
    } round_;
};

}  // namespace rltasl
