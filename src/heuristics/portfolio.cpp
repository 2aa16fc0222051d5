#include "heuristics/portfolio.hpp"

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

HeuristicPortfolio::HeuristicPortfolio(const Context& context, Scheduler& scheduler, int thread,
                                       Statistics& statistics)
    : context_(context), scheduler_(scheduler), shared_(context, thread, statistics) {
    for (const auto& [name, make] : heuristics()) {
        std::unique_ptr<Heuristic> heuristic =
            context.plan.disabled.has(name) ? nullptr : make(shared_);
        if (!heuristic) continue;
        Scheduler::Account& account = scheduler.open(name, Aim::kPoints, heuristic->budget());
        members_.push_back({std::move(heuristic), &account, &statistics.of("heuristic", name)});
    }
}

Work HeuristicPortfolio::start() {
    Work work = 0;
    context_.incumbent.offer(start_, "start");
    for (const auto& [heuristic, account, tally] : members_) {
        if (context_.limits.deadline.reached()) break;
        const Stopwatch watch;
        const std::optional<Found> found = heuristic->start(start_);
        if (!found) continue;
        work += found->work;
        scheduler_.charge(*account, 0, found->improved);
        tally->seconds += watch.seconds();
        CountedCall(*tally).succeeds_if(found->improved);
        if (context_.incumbent.exists()) break;
    }
    return work;
}

void HeuristicPortfolio::search_from(const Box& box, double node_bound, const Bound& bound,
                                     Bounder* bounder) {
    constexpr int kMostCalls = 20;  // Of one heuristic at a node, whose start may be a poor one.
    Incumbent& incumbent = context_.incumbent;
    if (bound.point) incumbent.offer(*bound.point, "relaxation");
    scheduler_.note_bound(node_bound);
    // The point of an LP that has paused says little, so the first time the start stands in.
    const bool has_guide =
        bound.point && (!bound.is_interrupted || std::exchange(has_stood_in_, true));
    Point point = has_guide ? *bound.point : start_;
    if (!has_guide) {
        for (const VariableId j : point.ids()) point[j] = box[j].clamp(point[j]);
    }
    const HeuristicRequest request{box,
                                   bound,
                                   point,
                                   !is_integral(context_.model(), point),
                                   has_guide ? bounder : nullptr,
                                   scheduler_.base(Aim::kPoints)};
    for (const auto& [heuristic, account, tally] : members_) {
        for (int calls = 0; calls < kMostCalls; ++calls) {
            if (node_bound >= incumbent.cutoff()) return;
            const Work allowance = scheduler_.allowance(*account);
            if (allowance < 0 || !heuristic->is_due(request)) break;
            if (context_.limits.deadline.reached()) return;
            CountedCall call(*tally);
            const Found found = heuristic->run(request, allowance);
            scheduler_.charge(*account, found.work, call.succeeds_if(found.improved));
            if (!scheduler_.is_stalled()) break;
        }
        if (heuristic->suffices(request)) return;
    }
}

}  // namespace rltasl
