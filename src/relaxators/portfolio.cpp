#include "relaxators/portfolio.hpp"

#include <algorithm>
#include <utility>

namespace rltasl {

void RelaxatorPortfolio::note_root(const Box& box, double bound) {
    box_ = box;
    root_bound_ = bound;
}

void RelaxatorPortfolio::run(double tree_bound, Work limit) {
    constexpr Work kHeadStart = 5e4;  // Most models are solved by then.
    const double head_starts = context_.plan.head_starts;
    if (!box_ || scheduler_.total() < head_starts * kHeadStart) return;
    if (!members_) {
        members_.emplace();
        for (const auto& [name, make] : relaxators()) {
            auto relaxator = context_.plan.disabled.has(name) ? nullptr : make(context_);
            if (!relaxator) continue;
            Scheduler::Account& account =
                scheduler_.open(name, Aim::kGlobalBound, relaxator->budget());
            members_->push_back({std::move(relaxator), &account});
        }
    }
    const RelaxatorRequest request{*box_, root_bound_, tree_bound};
    const Incumbent& incumbent = context_.incumbent;
    for (const auto& [relaxator, account] : *members_) {
        while (bound_ < incumbent.cutoff()) {
            const Work cost = relaxator->next_cost(request);
            if (!(cost < limit) || head_starts * cost > scheduler_.allowance(*account) ||
                context_.limits.deadline.reached())
                break;
            CountedCall call(statistics_.of("relaxator", account->name));
            Relaxator::Step step = relaxator->step(request);
            if (step.guess) step.work += heuristics_.polish(*step.guess);
            scheduler_.charge(*account, step.work, call.succeeds_if(step.leads));
            limit -= step.work;
            bound_ = std::max(bound_, incumbent.rounded_up(step.bound));
        }
    }
}

}  // namespace rltasl
