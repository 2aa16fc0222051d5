#include "heuristics/schedule.hpp"

#include <utility>

#include "model/feasibility.hpp"

namespace rltasl {

HeuristicSchedule::HeuristicSchedule(const Context& context, Fbbt& fbbt, int thread,
                                     Statistics& statistics)
    : context_(context), workshop_(context, fbbt, thread, statistics), stall_(context.ledger()) {
    const Ledger& past = context.ledger();
    for (const auto& [name, make] : heuristics()) {
        std::unique_ptr<Heuristic> heuristic = make(workshop_);
        if (!heuristic) continue;
        Budget budget = past.continued(name, heuristic->budget());
        // To a heuristic, these are part of the search.
        budget.earlier_search_work +=
            past.account_of("obbt").spent + past.account_of("probing").spent;
        members_.push_back({std::move(heuristic), budget, &statistics.of("heuristic", name)});
    }
}

Work HeuristicSchedule::work() const {
    Work sum = 0;
    for (const Member& member : members_) sum += member.budget.spent;
    return sum;
}

void HeuristicSchedule::note_in(Ledger& ledger) const {
    ledger.is_stalled = stall_.is_stalled();
    for (const Member& member : members_) ledger.note(member.tally->name, member.budget);
}

void HeuristicSchedule::start() {
    Point point;
    for (const Variable& variable : context_.model().variables) {
        const Interval range = variable.bounds;
        point.push_back(
            range.clamp(variable.start.value_or(range.width() < kWideRange ? range.centre() : 0)));
    }
    start_ = point;
    context_.incumbent.offer(point, "start");
    for (auto& [heuristic, budget, tally] : members_) {
        const Stopwatch watch;
        const std::optional<Found> found = heuristic->start(point);
        if (!found) continue;
        budget.record(0, found->improved);
        tally->seconds += watch.seconds();
        CountedCall(*tally).succeeds_if(found->improved);
        if (context_.incumbent.exists()) return;
    }
}

void HeuristicSchedule::search_from(const Box& box, double node_bound, const Bound& bound,
                                    Bounder* bounder, Work search_work) {
    // Until there is a point, or while the bound stands still, points matter as much as it does.
    constexpr double kUrgency = 4;
    constexpr int kMostCalls = 20;  // Of one heuristic at a node, whose start may be a poor one.
    if (!bound.point) return;
    Incumbent& incumbent = context_.incumbent;
    incumbent.offer(*bound.point, "relaxation");
    stall_.note(node_bound, incumbent.cutoff(), search_work);
    // The point of an LP that has paused says little, so the first time the start stands in.
    const Point point =
        bound.is_interrupted && !start_.empty() ? std::exchange(start_, {}) : *bound.point;
    const bool is_fractional = !is_integral(context_.model(), point);
    const HeuristicRequest request{box, bound, point, is_fractional, bounder, search_work};
    for (auto& [heuristic, budget, tally] : members_) {
        for (int calls = 0; calls < kMostCalls; ++calls) {
            if (node_bound >= incumbent.cutoff() || context_.limits.deadline.reached()) return;
            const bool is_urgent = incumbent.value() == kInfinity || stall_.is_stalled();
            const Work allowance = budget.left(search_work, is_urgent ? kUrgency : 1);
            if (allowance < 0 || !heuristic->is_due(request)) break;
            CountedCall call(*tally);
            const Found found = heuristic->run(request, allowance);
            budget.record(found.work, call.succeeds_if(found.improved));
            if (!stall_.is_stalled()) break;
        }
        if (heuristic->suffices(request)) return;
    }
}

}  // namespace rltasl
