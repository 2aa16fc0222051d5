#pragma once

#include <memory>

#include "bounding/simplex/simplex_bounder.hpp"
#include "relaxators/portfolio.hpp"
#include "tree/brancher.hpp"
#include "tree/node_obbt.hpp"
#include "tree/scouts.hpp"

namespace rltasl {

/// The statistics outlive the bounder.
using BounderFactory = std::function<std::unique_ptr<SimplexBounder>(Statistics&)>;

/// Those of a search without the study. The context must outlive them.
[[nodiscard]] BounderFactory plain_bounders(const Context& context);

struct NodeResult {
    Closure closure;
    std::vector<Node> children{};  ///< If it is split.
};

/// Processes one node at a time: tightens, bounds, looks for points and branches. Each thread has
/// one, whose domain and LP move from node to node.
class Worker {
  public:
    /// The references must outlive this.
    Worker(const Context& context, const BounderFactory& make_bounder, const Observers& observers,
           Scouts& scouts, int thread);

    /// Even if this throws, the node keeps a valid path and bound. `allowance` is the work that the
    /// search has left.
    [[nodiscard]] NodeResult process(Node& node, Work allowance);

    /// Bounds a box that holds the whole tree and is no node of it, for a warm start and the
    /// relaxators.
    void bound_above_the_tree(Node& hull);

    /// While others search the tree, whose lowest bound that is, goes on with what bounds the
    /// whole of it, as if it had done their `work` itself.
    void race_on(double lowest_bound, Work work);

    /// A bound on the whole tree.
    [[nodiscard]] double global_bound() const { return relaxators_.bound(); }

    /// Notes what it has learned about branching, and about the worth of each technique.
    void note_in(TreeState& state) const;

    [[nodiscard]] const Statistics& statistics() const { return statistics_; }
    [[nodiscard]] SimplexBounder& simplex();

    /// All that it has done in this process.
    [[nodiscard]] Work work() const { return start_work_ + scheduler_.total(); }

  private:
    [[nodiscard]] Tightening enter(Node& node);
    [[nodiscard]] Tightening propagate(Node& node, std::optional<Domain::Mark> since,
                                       double ceiling);
    [[nodiscard]] Tightening propagate_changes(Node& node, Domain::Mark since);
    void commit(Node& node);
    [[nodiscard]] Bound bound_and_look_for_points(Node& node);
    [[nodiscard]] Bound relax(Node& node, Effort effort, Work work = kInfinity);
    void run_relaxators(Node& node);
    [[nodiscard]] Tightening tighten_by_lps(Node& node, Bound& bound);
    [[nodiscard]] Tightening tighten_by_costs(Node& node, const Bound& bound);
    [[nodiscard]] Tightening tighten_unless_slight(std::span<const Deduction> ranges);
    [[nodiscard]] NodeResult branch(Node& node, const Bound& bound, bool was_tightened);
    [[nodiscard]] Bound try_out(Node& child, const Node& parent);
    [[nodiscard]] NodeResult put_off(Node& node);
    [[nodiscard]] NodeResult settle_unsplittable(Node& node);
    void count_stalls(Node& node, double inherited) const;
    [[nodiscard]] bool has_run_out_of_digits(const Node& node, double inherited) const;

    /// A bound that a limit has cut short says nothing of what splitting can do.
    [[nodiscard]] bool is_cut_short() const {
        return work() >= work_limit_ || context_.limits.deadline.reached();
    }
    [[nodiscard]] bool is_cut_off(const Node& node) const {
        return node.bound >= context_.incumbent.cutoff();
    }
    [[nodiscard]] bool uses_simplex(const Node& node) const {
        return !first_order_ || node.needs_simplex;
    }
    [[nodiscard]] bool is_from_simplex(const Node& node, const Bound& bound) const {
        return uses_simplex(node) && !bound.is_rough;
    }

    const Context& context_;
    const BounderFactory& make_bounder_;
    const Observers& observers_;
    Scouts& scouts_;
    Statistics statistics_;
    Propagation propagation_;
    Domain& domain_ = propagation_.domain();
    PathCursor cursor_{domain_};
    std::unique_ptr<Bounder> first_order_;
    std::unique_ptr<SimplexBounder> simplex_;
    Scheduler scheduler_;
    NodeObbt obbt_;
    HeuristicPortfolio heuristics_;
    RelaxatorPortfolio relaxators_;
    Brancher brancher_;
    Work charged_propagation_ = 0;
    Work start_work_ = 0;  ///< Of the heuristics, before the first bound.
    Work work_limit_ = kInfinity;
};

}  // namespace rltasl
