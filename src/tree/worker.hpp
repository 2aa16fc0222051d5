#pragma once

#include <memory>

#include "heuristics/schedule.hpp"
#include "propagation/propagation.hpp"
#include "tree/block_schedule.hpp"
#include "tree/branching.hpp"
#include "tree/frontier.hpp"
#include "tree/moment_schedule.hpp"
#include "tree/obbt_schedule.hpp"

namespace rltasl {

/// What becomes of a node.
struct Fate {
    Reason reason;
    std::vector<Node> children{};  ///< If it is split.
};

/// Processes one node at a time: tightens, bounds, looks for points and branches. Each thread has
/// one.
class Worker {
  public:
    /// The context must outlive this.
    Worker(const Context& context, int thread);

    /// Even if this throws, the node keeps a valid box and bound.
    [[nodiscard]] Fate process(Node& node);

    /// A bound on the whole tree.
    [[nodiscard]] double floor() const;

    [[nodiscard]] std::vector<StoredGain> gains() const {
        return brancher_.pseudo_costs().stored();
    }
    [[nodiscard]] const Statistics& statistics() const { return statistics_; }
    [[nodiscard]] const FixedTreeTimes& fixed_tree_times() const { return fixed_tree_times_; }
    [[nodiscard]] Work work() const;

  private:
    [[nodiscard]] Fate work_on(Node& node);
    void adopt(Node& node);
    [[nodiscard]] Tightening propagate(Node& node);
    void prove_propagation(Node& node, Box before, double ceiling);
    [[nodiscard]] Bound bound_and_look_for_points(Node& node);
    [[nodiscard]] Bound relax(Node& node, Effort effort);
    void raise_floor(Node& node);
    void tighten_by_lps(Node& node, Bound& bound);
    [[nodiscard]] Fate branch(Node& node, const Bound& bound);
    [[nodiscard]] double settle_unsplittable(Node& node);
    void count_stalls(Node& node, double inherited) const;
    [[nodiscard]] bool has_run_out_of_digits(const Node& node, double inherited) const;
    [[nodiscard]] bool is_out_of_work() const { return work() >= context_.limits.work; }
    [[nodiscard]] bool is_cut_off(const Node& node) const {
        return node.bound >= context_.incumbent.cutoff();
    }
    [[nodiscard]] bool uses_simplex(const Node& node) const {
        return !first_order_ || node.needs_simplex;
    }
    [[nodiscard]] Bounder& simplex();

    const Context& context_;
    Statistics statistics_;
    FixedTreeTimes fixed_tree_times_;
    Propagation propagation_;
    std::unique_ptr<Bounder> first_order_;
    std::unique_ptr<Bounder> simplex_;
    ObbtSchedule obbt_;
    MomentSchedule moments_;
    BlockSchedule blocks_;
    HeuristicSchedule heuristics_;
    Brancher brancher_;
    std::optional<Node> ancestor_;  ///< Of the restored nodes.
    Work search_work_ = 0;
    double floor_ = -kInfinity;
};

}  // namespace rltasl
