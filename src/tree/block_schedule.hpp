#pragma once

#include <optional>

#include "bounding/buckets/block_decomposition.hpp"
#include "context/context.hpp"
#include "support/statistics.hpp"
#include "tree/node.hpp"

namespace rltasl {

/// Races a decomposition into blocks against the tree. Whichever has the better bound gets most of
/// the work. Blocks that stall while ahead make way for larger ones.
class BlockSchedule {
  public:
    /// The context must outlive this.
    explicit BlockSchedule(const Context& context) : context_(context) {}

    /// Works as far as its share allows, offers the points that it finds, and returns a bound on
    /// the whole model.
    [[nodiscard]] double bound(const Node& node, Work search_work, Statistics& statistics);

    [[nodiscard]] Work work() const { return earlier_work_ + (blocks_ ? blocks_->work() : 0); }

  private:
    void plan_if_due(const Node& node, Work search_work);
    void plan();
    [[nodiscard]] bool has_stalled();

    const Context& context_;
    bool has_had_root_ = false;  ///< Only that thread does this.
    int iterations_ = 0;
    int level_ = 0;  ///< Of the next plan.
    double bound_ = -kInfinity;
    double mark_ = -kInfinity;  ///< The present blocks' bound, at the last test for a stall.
    Work earlier_work_ = 0;     ///< Of the lower levels.
    std::optional<BlockDecomposition> blocks_;
};

}  // namespace rltasl
