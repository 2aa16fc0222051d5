#pragma once

#include <memory>

#include "bounding/simplex/simplex_bounder.hpp"
#include "heuristics/schedule.hpp"
#include "propagation/propagation.hpp"
#include "tree/block_schedule.hpp"
#include "tree/branching.hpp"
#include "tree/frontier.hpp"
#include "tree/moment_schedule.hpp"
#include "tree/obbt_schedule.hpp"
#include "tree/rival_schedule.hpp"
#include "tree/scouts.hpp"

namespace rltasl {

/// The statistics outlive the bounder.
using BounderFactory = std::function<std::unique_ptr<SimplexBounder>(Statistics&)>;

/// Those of a search without the study. The context must outlive them.
[[nodiscard]] BounderFactory plain_bounders(const Context& context);

/// What becomes of a node.
struct Fate {
    Reason reason;
    std::vector<Node> children{};  ///< If it is split.
};

/// Processes one node at a time: tightens, bounds, looks for points and branches. Each thread has
/// one.
class Worker {
  public:
    /// The references must outlive this.
    Worker(const Context& context, const BounderFactory& make_bounder, Scouts& scouts, int thread);

    /// Even if this throws, the node keeps a valid box and bound.
    [[nodiscard]] Fate process(Node& node);

    /// While others search the tree, whose lowest bound that is, goes on with what bounds the
    /// whole of it, as if it had done their `work` itself.
    void race_on(double lowest_bound, Work work);

    /// A bound on the whole tree.
    [[nodiscard]] double floor() const;

    /// Notes what it has learned about branching, and about the worth of each technique.
    void note_in(TreeState& lore) const;

    [[nodiscard]] const Statistics& statistics() const { return statistics_; }

    /// In this process.
    [[nodiscard]] Work work() const { return work_since_root() - inherited_work_; }

  private:
    [[nodiscard]] Work work_since_root() const;
    [[nodiscard]] Fate work_on(Node& node);
    void adopt(Node& node);
    [[nodiscard]] Tightening propagate(Node& node);
    void prove_propagation(Node& node, Box before, double ceiling);
    [[nodiscard]] Bound bound_and_look_for_points(Node& node);
    [[nodiscard]] Bound relax(Node& node, Effort effort, Work work = kInfinity);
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
    [[nodiscard]] SimplexBounder& simplex();

    const Context& context_;
    const BounderFactory& make_bounder_;
    Scouts& scouts_;
    Statistics statistics_;
    Propagation propagation_;
    std::unique_ptr<Bounder> first_order_;
    std::unique_ptr<SimplexBounder> simplex_;
    ObbtSchedule obbt_;
    MomentSchedule moments_;
    BlockSchedule blocks_;
    RivalSchedule rival_;
    HeuristicSchedule heuristics_;
    Brancher brancher_;
    std::optional<Node> ancestor_;  ///< Of the restored nodes.
    bool is_ancestor_bounded_ = false;
    Work search_work_;
    Work inherited_work_;  ///< Done before the tree was resumed.
    double floor_ = -kInfinity;
};

}  // namespace rltasl
