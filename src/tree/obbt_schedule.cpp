#include "tree/obbt_schedule.hpp"

#include <algorithm>
#include <utility>

#include "structure/convexity.hpp"

namespace rltasl {

ObbtSchedule::ObbtSchedule(const Context& context)
    : context_(context), is_adaptive_(context.plan.obbt == ObbtUse::kWhileItPays) {
    if (context.plan.obbt == ObbtUse::kNever) return;
    variables_ = context.lifted.nonlinear_variables;
    if (!is_adaptive_) return;
    variables_ = context.lifted.analysis.of<nonconvex_variables>();
    std::erase_if(variables_, [&](VariableId j) { return context.model().is_binary(j); });
}

bool ObbtSchedule::is_due(const Node& node, Work search_work) const {
    if (variables_.empty() || context_.limits.deadline.reached()) return false;
    return context_.is_root(node.depth) || (is_adaptive_ && budget_.allows(search_work));
}

Tightening ObbtSchedule::tighten(Node& node, const Bound& bound, LinearRelaxation& relaxation,
                                 Statistics& statistics) {
    ObbtRequest request{variables_, node.warm_start.get(),    context_.incumbent.ceiling(),
                        kInfinity,  context_.limits.deadline, node.proof ? &*node.proof : nullptr};
    if (is_adaptive_) {
        const auto urgency = [&](VariableId j) {
            if (!node.box[j].is_finite()) return kInfinity;
            return bound.violations.empty() ? 1 : bound.violations[j];
        };
        if (node.depth > 0) {
            std::erase_if(request.variables, [&](VariableId j) { return urgency(j) <= 0; });
        }
        std::ranges::stable_sort(request.variables, std::greater<>{}, urgency);
        // In multiples of the node's own work. What the root gains serves the whole tree.
        constexpr double kRootEffort = 100;
        constexpr double kNodeEffort = 30;
        constexpr Work kLeastAtRoot = 2e4;  // A fiftieth of a second, which nobody misses.
        constexpr Work kMostAtRoot = 1e5;   // A tenth. A round that pays earns another.
        request.budget = context_.is_root(node.depth)
                             ? std::clamp(kRootEffort * bound.work, kLeastAtRoot, kMostAtRoot)
                             : kNodeEffort * bound.work;
    }
    if (request.variables.empty()) return Tightening::kDone;
    Box box = node.box;
    CountedCall call(statistics.of("propagator", "obbt"));
    const Work before = relaxation.lp().work();
    const bool is_empty = tighten_by_obbt(relaxation, box, request) == Tightening::kEmpty;
    last_work_ = relaxation.lp().work() - before;
    call.succeeds_if(is_empty || box != node.box);
    return is_empty ? Tightening::kEmpty : narrow(context_.model(), node, box);
}

bool ObbtSchedule::has_paid(const Node& before, const Node& after) {
    const double cutoff = context_.incumbent.cutoff();
    const double gap = cutoff < kInfinity ? cutoff - before.bound : 1 + std::abs(before.bound);
    // Shares of the gap. A gain below the root serves only a subtree, so it must be larger.
    constexpr double kLeastGainAtRoot = 0.1;
    constexpr double kLeastGainBelow = 0.2;
    const double least_gain =
        (context_.is_root(before.depth) ? kLeastGainAtRoot : kLeastGainBelow) * gap;
    const bool paid = after.bound > before.bound && after.bound - before.bound >= least_gain;
    if (last_work_ > 0) budget_.record(std::exchange(last_work_, 0), paid);
    const auto finite_ranges = [](const Node& node) {
        return std::ranges::count_if(node.box.items(), &Interval::is_finite);
    };
    return is_adaptive_ && (paid || finite_ranges(after) > finite_ranges(before));
}

}  // namespace rltasl
