#pragma once

#include <vector>

#include "heuristics/heuristic.hpp"
#include "heuristics/stall_watch.hpp"

namespace rltasl {

/// The user's starting values, and for other variables the centre of a narrow range, or else 0.
[[nodiscard]] Point start_of(const Model& model);

/// Runs the heuristics that apply to a model, each as far as its budget allows.
class HeuristicSchedule {
  public:
    /// The references must outlive this.
    HeuristicSchedule(const Context& context, int thread, Statistics& statistics);

    /// Searches from the user's starting point, before anything is bounded. Returns the work of
    /// that, which no budget is charged with.
    [[nodiscard]] Work start();

    /// Searches from the solution of a node's relaxation, until `node_bound` is cut off.
    void search_from(const Box& box, double node_bound, const Bound& bound, Bounder* bounder,
                     Work search_work);

    [[nodiscard]] Work work() const;
    void note_in(Ledger& ledger) const;

  private:
    struct Member {
        std::unique_ptr<Heuristic> heuristic;
        Budget budget;
        Tally* tally;
        Work spent_at_success = 0;  ///< At its last one.
    };

    [[nodiscard]] Work allowance_of(const Member& member, Work search_work) const;

    const Context& context_;
    Workshop workshop_;
    std::vector<Member> members_;
    Point start_;
    StallWatch stall_;
};

}  // namespace rltasl
