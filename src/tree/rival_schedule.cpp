#include "tree/rival_schedule.hpp"

#include <algorithm>

namespace rltasl {

double RivalSchedule::bound(const Node& node, Work search_work, Statistics& statistics) {
    constexpr Work kHeadStart = 1e5;  // A tenth of a second, by which most such trees have ended.
    constexpr Work kTrial = 4e4;      // Some tens of nodes. The rival wins by far or not at all.
    constexpr double kLead = 2;       // The tree's gap over the rival's, for the rival to go on.
    constexpr double kGrowth = 4;     // It starts afresh each time, and so repeats a third.
    if (node.depth == 0 && context_.plan.has_rival)
        due_at_ = context_.plan.head_starts * kHeadStart;
    if (node.depth == 0 || search_work < due_at_) return -kInfinity;

    Incumbent& incumbent = context_.incumbent;
    const Deadline& deadline = context_.limits.deadline;
    const Work budget =
        std::min(work_ == 0 ? kTrial : search_work, context_.limits.work - search_work - work_);
    CountedCall call(statistics.of("bounder", "rival"));
    const auto [result, work, state] =
        context_.solve_part(context_.presolved.exact,
                            {.limits = {.deadline = deadline, .work = budget}, .is_rival = true});
    work_ += work;
    if (result.point) incumbent.offer(*result.point, "relaxation");
    const double bound = result.bound.value_or(-kInfinity);
    const double cutoff = incumbent.cutoff();
    const bool is_ahead = kLead * (cutoff - bound) < cutoff - node.bound;
    due_at_ = call.succeeds_if(is_ahead) ? kGrowth * budget : kInfinity;
    return bound;
}

}  // namespace rltasl
