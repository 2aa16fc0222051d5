#include "tree/moment_schedule.hpp"

#include <algorithm>

namespace rltasl {

void MomentSchedule::note_root(const Box& box, double bound) {
    if (context_.plan.tries_moments && std::ranges::all_of(box.items(), &Interval::is_finite)) {
        box_ = box;
        root_bound_ = bound;
    }
}

std::optional<Bound> MomentSchedule::bound(const Node& node, Work search_work,
                                           Statistics& statistics) {
    constexpr int kLargestClique = 80;  // Its moments of order 1 take seconds to factorise.
    constexpr int kMostRaises = 2;      // Beyond that, monomials are too poor a basis.
    // The tree's work, as a share of the moments'. At 1, power flow models took half as long again.
    constexpr double kTreesShare = 0.4;
    const Model& model = context_.model();
    const double cutoff = context_.incumbent.cutoff();
    const bool has_tree_halved_the_gap = 2 * (cutoff - node.bound) < cutoff - root_bound_;
    if (box_.empty() || search_work < due_at_ || has_tree_halved_the_gap) return std::nullopt;

    due_at_ = kInfinity;
    if (!cliques_) cliques_ = chordal_cliques(model, kLargestClique, context_.limits.deadline);
    if (!cliques_) return std::nullopt;
    MomentRelaxation relaxation(context_.lifted, *cliques_, least_order(model) + raises_);
    if (relaxation.work() == last_work_) return std::nullopt;  // No clique has risen.
    if (search_work + work_ + relaxation.work() > context_.limits.work) return std::nullopt;
    due_at_ = context_.plan.head_starts * kTreesShare * (work_ + relaxation.work());
    if (search_work < due_at_) return std::nullopt;

    CountedCall call(statistics.of("bounder", "moments"));
    Bound bound =
        relaxation.bound({.box = box_, .cutoff = cutoff, .deadline = context_.limits.deadline});
    call.succeeds_if(bound.value >= cutoff);
    work_ += last_work_ = bound.work;
    // Where one order knows no more than intervals, as in packing, the next has not either.
    if (++raises_ > kMostRaises || bound.value <= model.objective.range(box_).lower) {
        due_at_ = kInfinity;
    }
    return bound;
}

}  // namespace rltasl
