#include "tree/block_schedule.hpp"

#include <algorithm>

namespace rltasl {

double BlockSchedule::bound(const Node& node, Work search_work, Statistics& statistics) {
    // Of the search's work. Behind, it needs some tens of iterations to show what it can do.
    constexpr double kShareBehind = 0.5;
    constexpr double kShareAhead = 3;
    constexpr int kIterationsPerPoint = 8;  // A point costs as much as two.
    plan_if_due(node, search_work);
    if (!blocks_) return -kInfinity;
    Incumbent& incumbent = context_.incumbent;
    const Deadline& deadline = context_.limits.deadline;
    while (!blocks_->has_converged() &&
           incumbent.rounded_up(blocks_->bound()) < incumbent.cutoff()) {
        const bool is_ahead = blocks_->bound() > node.bound;
        if (blocks_->work() > (is_ahead ? kShareAhead : kShareBehind) * search_work) break;
        CountedCall call(statistics.of("bounder", "blocks"));
        call.succeeds_if(is_ahead);
        blocks_->iterate(incumbent.value(), deadline);
        if (deadline.reached()) break;
        if (++iterations_ % kIterationsPerPoint == 0 || blocks_->has_converged()) {
            incumbent.offer(blocks_->decode(deadline), "blocks");
        }
    }
    return blocks_->bound();
}

void BlockSchedule::plan_if_due(const Node& node, Work search_work) {
    // Planning takes about as long, so a tree that ends sooner loses nothing.
    constexpr Work kHeadStartPerVariable = 200;
    constexpr Work kLeastHeadStart = 2e5;
    has_had_root_ |= node.depth == 0;
    if (has_planned_ || !has_had_root_ || !context_.plan.may_eliminate ||
        context_.plan.is_first_order || !context_.incumbent.exists() ||
        search_work < std::max(kLeastHeadStart, kHeadStartPerVariable * node.box.size())) {
        return;
    }
    has_planned_ = true;
    if (const std::optional<CutForm> form = cut_form_of(context_.model())) {
        blocks_ = BlockDecomposition::plan(*form, context_.limits.deadline);
    }
}

}  // namespace rltasl
