#pragma once

#include <optional>

#include "bounding/moments/moment_relaxation.hpp"
#include "context/context.hpp"
#include "support/statistics.hpp"
#include "tree/node.hpp"

namespace rltasl {

/// Bounds the root's box by moment relaxations of rising order. Nothing tells beforehand whether
/// one will beat the tree, so each has its trial once the tree has done more work than it takes.
class MomentSchedule {
  public:
    /// The context must outlive this.
    explicit MomentSchedule(const Context& context) : context_(context) {}

    /// Notes the root's latest state. Its box holds every node of the tree.
    void note_root(const Box& box, double bound);

    /// Gives nothing unless a relaxation is due at this node.
    [[nodiscard]] std::optional<Bound> bound(const Node& node, Work search_work,
                                             Statistics& statistics);

    [[nodiscard]] const Box& box() const { return box_; }
    [[nodiscard]] Work work() const { return work_; }

  private:
    /// Most models are solved by then, and need no cliques.
    static constexpr Work kHeadStart = 5e4;

    const Context& context_;
    Box box_;  ///< Empty until the root has a finite one.
    double root_bound_ = -kInfinity;
    std::optional<std::vector<Clique>> cliques_;
    int raises_ = 0;  ///< Of the order, above the least.
    Work last_work_ = 0;
    Work work_ = 0;
    Work due_at_ = context_.plan.head_starts * kHeadStart;  ///< In the search's work.
};

}  // namespace rltasl
