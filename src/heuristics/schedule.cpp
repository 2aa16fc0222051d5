#include "heuristics/schedule.hpp"

#include <algorithm>
#include <utility>

#include "model/feasibility.hpp"

namespace rltasl {

Point start_of(const Model& model) {
    Point point;
    for (const Variable& variable : model.variables) {
        const Interval range = variable.bounds;
        point.push_back(
            range.clamp(variable.start.value_or(range.width() < kWideRange ? range.centre() : 0)));
    }
    return point;
}

HeuristicSchedule::HeuristicSchedule(const Context& context, int thread, Statistics& statistics)
    : context_(context), workshop_(context, thread, statistics), stall_(context.ledger()) {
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

Work HeuristicSchedule::start() {
    Work work = 0;
    const Point point = start_of(context_.model());
    start_ = point;
    context_.incumbent.offer(point, "start");
    for (auto& [heuristic, budget, tally, spent_at_success] : members_) {
        if (context_.limits.deadline.reached()) break;
        const Stopwatch watch;
        const std::optional<Found> found = heuristic->start(point);
        if (!found) continue;
        work += found->work;
        budget.record(0, found->improved);
        tally->seconds += watch.seconds();
        CountedCall(*tally).succeeds_if(found->improved);
        if (context_.incumbent.exists()) break;
    }
    return work;
}

Work HeuristicSchedule::allowance_of(const Member& member, Work search_work) const {
    // Until there is a point, or while the bound stands still, points matter as much as it does.
    constexpr double kUrgency = 4;
    // Random starts set records at ever longer intervals, which a rate of success forgets. So a
    // heuristic keeps this share until it has spent so many times what its last success took.
    constexpr double kPatientShare = 0.5;
    constexpr double kPatience = 4;
    constexpr double kShareWithoutAPoint = 0.25;  // Less, as every heuristic gets it.
    const Budget& budget = member.budget;
    const bool has_point = context_.incumbent.value() < kInfinity;
    if (!stall_.is_stalled()) return budget.left(search_work, has_point ? 1 : kUrgency);
    Budget patient = budget;
    patient.least_share = patient.most_share = has_point ? kPatientShare : kShareWithoutAPoint;
    const Work until = has_point ? kPatience * member.spent_at_success : kInfinity;
    return std::max(budget.left(search_work, kUrgency),
                    std::min(patient.left(search_work), until - budget.spent));
}

void HeuristicSchedule::search_from(const Box& box, double node_bound, const Bound& bound,
                                    Bounder* bounder, Work search_work) {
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
    for (Member& member : members_) {
        auto& [heuristic, budget, tally, spent_at_success] = member;
        for (int calls = 0; calls < kMostCalls; ++calls) {
            if (node_bound >= incumbent.cutoff() || context_.limits.deadline.reached()) return;
            const Work allowance = allowance_of(member, search_work);
            if (allowance < 0 || !heuristic->is_due(request)) break;
            CountedCall call(*tally);
            const Found found = heuristic->run(request, allowance);
            budget.record(found.work, call.succeeds_if(found.improved));
            if (found.improved) spent_at_success = budget.spent;
            if (!stall_.is_stalled()) break;
        }
        if (heuristic->suffices(request)) return;
    }
}

}  // namespace rltasl
