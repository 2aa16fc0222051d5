#include "tree/scouts.hpp"

#include <chrono>

#include "heuristics/portfolio.hpp"

namespace rltasl {

Scouts::Scouts(const Context& context) : context_(context) {
    context_.limits.deadline = context.limits.deadline.or_once(is_dismissed_);
}

Statistics Scouts::search(int thread) {
    // The heuristics have shares of a search's work, so a scout pretends to a search that grows.
    constexpr Work kFirstWork = 5e4;  // Enough for each heuristic to have a turn.
    constexpr double kGrowth = 1.25;  // Short turns, so that a new briefing is soon heeded.
    // In multiples of their work. No heuristic's share is so small, so none of them applies.
    constexpr double kMostIdleness = 1e3;
    Statistics statistics;
    if (!is_needed() || context_.limits.deadline.reached()) return statistics;
    Scheduler scheduler({}, context_.incumbent);
    // With other random numbers than this thread will draw in the tree.
    HeuristicPortfolio heuristics(context_, scheduler, context_.plan.threads + thread, statistics);
    for (Work work = kFirstWork;
         !context_.limits.deadline.reached() &&
         work < kMostIdleness * (kFirstWork + scheduler.total() - scheduler.base(Aim::kPoints));
         work *= kGrowth) {
        const auto [box, point] =
            briefing().value_or(Briefing{context_.model().box(), start_of(context_.model())});
        scheduler.charge_search(work - scheduler.base(Aim::kPoints));
        heuristics.search_from(box, -kInfinity, {.point = point}, nullptr);
    }
    return statistics;
}

bool Scouts::is_needed() {
    // Most roots have ended by then, and would only have to wait for the scouts to stop.
    constexpr std::chrono::milliseconds kWait{50};
    std::unique_lock lock(mutex_);
    if (dismissal_.wait_for(lock, kWait, [&] { return is_dismissed_.load(); })) return false;
    is_any_at_work_ = true;
    return true;
}

std::optional<Scouts::Briefing> Scouts::briefing() {
    const std::scoped_lock lock(mutex_);
    return briefing_;
}

bool Scouts::brief(const Box& box, const Point& point) {
    if (context_.plan.threads == 1) return false;
    const std::scoped_lock lock(mutex_);
    briefing_ = {box, point};
    return is_any_at_work_;
}

void Scouts::dismiss() {
    const std::scoped_lock lock(mutex_);
    is_dismissed_ = true;
    dismissal_.notify_all();
}

}  // namespace rltasl
