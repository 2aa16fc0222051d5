#pragma once

#include <memory>
#include <optional>

#include "search/branching.hpp"
#include "search/obbt_schedule.hpp"
#include "search/primal_search.hpp"
#include "tightening/stationarity.hpp"

namespace rltasl {

/// What became of a node.
struct Expansion {
    double bound = kInfinity;      ///< For all of the node that could beat the incumbent.
    std::vector<Node> children{};  ///< Empty if the node is closed, or cannot be split.
};

struct WorkerStatistics {
    std::int64_t relaxations = 0;
    double relaxation_seconds = 0;
    FixedTreeTimes fixed_tree;
};

/// Processes one node at a time: tightens, bounds, looks for points and branches. Each thread has
/// one.
class Worker {
  public:
    /// The context must outlive this.
    Worker(const Context& context, int thread);

    [[nodiscard]] Expansion process(Node node);

    [[nodiscard]] const WorkerStatistics& statistics() const { return statistics_; }
    [[nodiscard]] Work work() const;

  private:
    [[nodiscard]] Tightening propagate(Node& node);
    [[nodiscard]] bool tighten_and_bound_again(Node& node, Bound& bound);
    [[nodiscard]] Bound relax(const Node& node, Effort effort);
    [[nodiscard]] Bound evaluate(Node& node);
    [[nodiscard]] Expansion branch(Node node, const Bound& bound);
    [[nodiscard]] double settle_unsplittable(Box box);
    [[nodiscard]] bool has_run_out_of_digits(const Node& node, double inherited) const;
    [[nodiscard]] bool is_out_of_work() const;
    [[nodiscard]] bool is_closed(const Node& node) const;
    [[nodiscard]] bool has_stalled(const Node& node, double inherited) const;
    [[nodiscard]] bool uses_simplex(const Node& node) const;
    [[nodiscard]] Bounder& simplex();

    const Context& context_;
    Propagator propagator_;
    std::optional<Stationarity> stationarity_;
    std::unique_ptr<Bounder> first_order_;
    std::unique_ptr<Bounder> simplex_;
    ObbtSchedule obbt_;
    PrimalSearch primal_;
    Brancher brancher_;
    WorkerStatistics statistics_;
    Work search_work_ = 0;
};

}  // namespace rltasl
