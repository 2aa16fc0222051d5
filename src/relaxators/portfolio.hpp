#pragma once

#include "heuristics/portfolio.hpp"
#include "relaxators/relaxator.hpp"

namespace rltasl {

/// Runs the relaxators that apply to a model, each as far as the scheduler allows.
class RelaxatorPortfolio {
  public:
    /// The references must outlive this.
    RelaxatorPortfolio(const Context& context, Scheduler& scheduler, HeuristicPortfolio& heuristics,
                       Statistics& statistics)
        : context_(context),
          scheduler_(scheduler),
          heuristics_(heuristics),
          statistics_(statistics) {}

    /// Nothing runs until it has been told of the root, and so only one thread's do.
    void note_root(const Box& box, double bound);

    /// Takes the steps that are due, within `limit` of work. `tree_bound` is that of a node.
    void run(double tree_bound, Work limit);

    /// The best so far. It holds for every node.
    [[nodiscard]] double bound() const { return bound_; }

  private:
    struct Member {
        std::unique_ptr<Relaxator> relaxator;
        Scheduler::Account* account;
    };

    const Context& context_;
    Scheduler& scheduler_;
    HeuristicPortfolio& heuristics_;
    Statistics& statistics_;
    std::optional<std::vector<Member>> members_;  ///< Made once the tree has had its head start.
    std::optional<Box> box_;
    double root_bound_ = -kInfinity;
    double bound_ = -kInfinity;
};

}  // namespace rltasl
