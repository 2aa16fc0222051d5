#pragma once

#include <atomic>
#include <mutex>

#include "bounding/simplex/simplex_bounder.hpp"
#include "context/context.hpp"
#include "tree/frontier.hpp"

namespace rltasl {

/// What the paper's algorithm and its study add to a tree: loose auxiliary bounds, a MILP at each
/// node, and the control that solves each node with both kinds of bounds.
class Study final : public Observer {
  public:
    /// The context must outlive this, and this its bounders.
    explicit Study(const Context& context) : context_(context) {}

    [[nodiscard]] static bool is_part_of(const Plan& plan) {
        return plan.study.withholds_implied_ranges || plan.study.compares_auxiliary_bounds ||
               plan.relaxation.solves_milps;
    }

    [[nodiscard]] std::unique_ptr<SimplexBounder> make_bounder(Statistics& statistics);

    void on_settled(const TreeProgress& progress, const Worker* worker) override;
    [[nodiscard]] std::optional<Status> reason_to_stop(const TreeProgress& progress) override;
    void conclude(Frontier& frontier, SearchOutcome& outcome) override;

  private:
    class PaperBounder;
    class FixedTreeBounder;

    const Context& context_;
    std::atomic<bool> is_last_node_ill_conditioned_ = false;
    double plateau_ = -kInfinity;  ///< The lowest bound, when a node was last ill-conditioned.
    std::int64_t ill_conditioned_on_plateau_ = 0;
    std::mutex times_mutex_;
    FixedTreeTimes times_;
};

}  // namespace rltasl
