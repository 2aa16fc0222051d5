#include "tree/block_schedule.hpp"

#include <algorithm>
#include <utility>

namespace rltasl {

double BlockSchedule::bound(const Node& node, Work search_work, Statistics& statistics) {
    // Of the search's work. Behind, it needs some tens of iterations to show what it can do.
    constexpr double kShareBehind = 0.5;
    constexpr double kShareAhead = 3;
    constexpr int kIterationsPerPoint = 8;  // A point costs as much as two.
    plan_if_due(node, search_work);
    Incumbent& incumbent = context_.incumbent;
    const Deadline& deadline = context_.limits.deadline;
    while (blocks_ && incumbent.rounded_up(bound_) < incumbent.cutoff()) {
        const bool is_ahead = bound_ > node.bound;
        const Work share = (is_ahead ? kShareAhead : kShareBehind) * search_work;
        if (work() > std::min(share, context_.limits.work - search_work)) break;
        CountedCall call(statistics.of("bounder", "blocks"));
        call.succeeds_if(is_ahead);
        blocks_->iterate(deadline);
        bound_ = std::max(bound_, blocks_->bound());
        if (deadline.reached()) break;
        // Without a bound they have no minima to decode.
        if (++iterations_ % kIterationsPerPoint == 0 && blocks_->bound() > -kInfinity)
            incumbent.offer(blocks_->decode(deadline), "blocks");
        if (!has_stalled()) continue;
        earlier_work_ += blocks_->work();
        blocks_.reset();
        if (is_ahead) plan();
    }
    return bound_;
}

bool BlockSchedule::has_stalled() {
    constexpr int kPeriod = 48;  // Iterations. The bound can stand still for a dozen.
    // Of the gap that is left. The gains fall by about half each period, so it would stay open.
    constexpr double kLeastGain = 0.25;
    if (iterations_ % kPeriod != 0) return false;
    const double gain = blocks_->bound() - std::exchange(mark_, blocks_->bound());
    return !(gain > kLeastGain * (context_.incumbent.cutoff() - mark_));
}

void BlockSchedule::plan_if_due(const Node& node, Work search_work) {
    // Planning takes about as long, so a tree that ends sooner loses nothing.
    constexpr Work kHeadStartPerVariable = 200;
    constexpr Work kLeastHeadStart = 2e5;
    has_had_root_ |= node.depth == 0;
    if (level_ > 0 || !has_had_root_ || !context_.plan.may_eliminate ||
        context_.plan.is_first_order || !context_.incumbent.exists() ||
        search_work < context_.plan.head_starts *
                          std::max(kLeastHeadStart,
                                   kHeadStartPerVariable * context_.model().variables.size())) {
        return;
    }
    plan();
}

void BlockSchedule::plan() {
    constexpr int kLevels = 5;  // A step of the last takes a third of a second for each block.
    if (level_ == kLevels) return;
    const int level = level_++;
    mark_ = -kInfinity;
    if (const std::optional<CutForm> form = cut_form_of(context_.model())) {
        blocks_ = BlockDecomposition::plan(*form, level, context_.limits.deadline);
    }
}

}  // namespace rltasl
