#pragma once

#include <vector>

#include "heuristics/heuristic.hpp"
#include "schedule/scheduler.hpp"

namespace rltasl {

/// The user's starting values, and for other variables the centre of a narrow range, or else 0.
[[nodiscard]] Point start_of(const Model& model);

/// Runs the heuristics that apply to a model, each as far as the scheduler allows.
class HeuristicPortfolio {
  public:
    /// The references must outlive this.
    HeuristicPortfolio(const Context& context, Scheduler& scheduler, int thread,
                       Statistics& statistics);

    /// Searches from the user's starting point, before anything is bounded. Returns the work of
    /// that, which no account is charged with.
    [[nodiscard]] Work start();

    /// Searches from the solution of a node's relaxation, or else from the start, until
    /// `node_bound` is cut off.
    void search_from(const Box& box, double node_bound, const Bound& bound, Bounder* bounder);

    /// Offers a point and the local minimum next to it, and returns the work of that.
    [[nodiscard]] Work polish(const Point& point) {
        return shared_.offer(point, "relaxation", 0).work;
    }

  private:
    struct Member {
        std::unique_ptr<Heuristic> heuristic;
        Scheduler::Account* account;
        Tally* tally;
    };

    const Context& context_;
    Scheduler& scheduler_;
    HeuristicContext shared_;
    std::vector<Member> members_;
    Point start_ = start_of(context_.model());
    bool has_stood_in_ = false;  ///< The start, for the point of an LP that has paused.
};

}  // namespace rltasl
