#include "tree/node_obbt.hpp"

#include <algorithm>
#include <utility>

#include "structure/convexity.hpp"

namespace rltasl {

NodeObbt::NodeObbt(const Context& context, Scheduler& scheduler)
    : context_(context), is_adaptive_(context.plan.repeats_obbt), scheduler_(scheduler) {
    if (context.plan.disabled.has("obbt")) return;
    variables_ = context.lifted.nonlinear_variables;
    if (!is_adaptive_) return;
    variables_ = context.lifted.analysis.of<nonconvex_variables>();
    std::erase_if(variables_, [&](VariableId j) { return context.model().is_binary(j); });
}

bool NodeObbt::is_due(const Node& node) const {
    if (variables_.empty()) return false;
    return context_.is_root(node.depth) || (is_adaptive_ && scheduler_.allowance(account_) >= 0);
}

std::optional<std::vector<Deduction>> NodeObbt::run(Node& node, const Box& box, const Bound& bound,
                                                    LinearRelaxation& relaxation,
                                                    Statistics& statistics) {
    round_ = {0, node.bound, std::ranges::count_if(box.items(), &Interval::is_finite)};
    ObbtRequest request{
        variables_,           node.warm_start.get(),    context_.incumbent.ceiling(),
        context_.limits.work, context_.limits.deadline, node.proof_case()};
    if (is_adaptive_) {
        const auto urgency = [&](VariableId j) {
            if (!box[j].is_finite()) return kInfinity;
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
                             : std::min(kNodeEffort * bound.work, context_.limits.work / 2);
    }
    if (request.variables.empty()) return std::vector<Deduction>();
    Box smaller = box;
    CountedCall call(statistics.of("propagator", "obbt"));
    const Work before = relaxation.lp().work();
    const bool is_empty = tighten_by_obbt(relaxation, smaller, request) == Tightening::kEmpty;
    round_.work = relaxation.lp().work() - before;
    call.succeeds_if(is_empty || smaller != box);
    return is_empty ? std::nullopt : std::optional(differences_between(smaller, box));
}

bool NodeObbt::note_gain(int depth, double bound, const Box& box) {
    const double cutoff = context_.incumbent.cutoff();
    const double gap = cutoff < kInfinity ? cutoff - round_.bound : 1 + std::abs(round_.bound);
    // Shares of the gap. A gain below the root serves only a subtree, so it must be larger.
    constexpr double kLeastGainAtRoot = 0.1;
    constexpr double kLeastGainBelow = 0.2;
    const double least_gain = (context_.is_root(depth) ? kLeastGainAtRoot : kLeastGainBelow) * gap;
    const bool paid = bound > round_.bound && bound - round_.bound >= least_gain;
    if (round_.work > 0) scheduler_.charge(account_, round_.work, paid);
    return is_adaptive_ && (paid || std::ranges::count_if(box.items(), &Interval::is_finite) >
                                        round_.finite_ranges);
}

}  // namespace rltasl
