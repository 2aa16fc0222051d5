#pragma once

#include "context/context.hpp"
#include "support/statistics.hpp"
#include "tree/node.hpp"

namespace rltasl {

/// Races a search by the first-order bounder against a tree of LPs, on models whose structure does
/// not tell which is faster. The rival goes on for as long as its bound is well ahead.
class RivalSchedule {
  public:
    /// The context must outlive this.
    explicit RivalSchedule(const Context& context) : context_(context) {}

    /// Runs the rival if that is due, offers its point, and returns a bound on the whole model.
    [[nodiscard]] double bound(const Node& node, Work search_work, Statistics& statistics);

    [[nodiscard]] Work work() const { return work_; }

  private:
    const Context& context_;
    Work work_ = 0;
    Work due_at_ = kInfinity;  ///< Finite only in the thread that has had the root.
};

}  // namespace rltasl
