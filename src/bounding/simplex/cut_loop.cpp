#include "bounding/simplex/cut_loop.hpp"

#include <utility>

#include "exact/exact_model.hpp"
#include "model/feasibility.hpp"
#include "structure/convexity.hpp"
#include "support/deadline_poll.hpp"

namespace rltasl {
namespace {

using Timing = Separator::Timing;

/// How long to go on adding violated rows.
struct SeparationLimits {
    int rounds;
    int stalls;         ///< In a row.
    double least_gain;  ///< A round that closes a smaller share of the gap is a stall.
    int iterations = std::numeric_limits<int>::max();
};

SeparationLimits separation_limits(Effort effort) {
    // Trials and dives are many, and need only a hint. A node can branch when cuts gain little.
    // The root's rows serve the whole tree, so it goes on for far smaller gains.
    constexpr SeparationLimits kForStrongBranching{
        .rounds = 0, .stalls = 1, .least_gain = 0, .iterations = 100};
    constexpr SeparationLimits kForDive{.rounds = 1, .stalls = 1, .least_gain = 0};
    constexpr SeparationLimits kForNode{.rounds = 3, .stalls = 1, .least_gain = 0.1};
    constexpr SeparationLimits kForRoot{.rounds = 200, .stalls = 5, .least_gain = 0.003};
    switch (effort) {
        case Effort::kStrongBranching:
            return kForStrongBranching;
        case Effort::kDive:
            return kForDive;
        case Effort::kNode:
            return kForNode;
        case Effort::kRoot:
            break;
    }
    return kForRoot;
}

}  // namespace

CutLoop::CutLoop(LinearRelaxation& relaxation, Statistics& statistics, const Deadline& deadline)
    : relaxation_(relaxation),
      plan_(relaxation.plan()),
      statistics_(statistics),
      is_convex_(relaxation.lifted().analysis.of<nonconvex_variables>().empty()),
      implications_(relaxation.lifted().model) {
    for (const auto& [name, make] : separators()) {
        if (deadline.reached()) return;
        if (plan_.disabled.has(name)) continue;
        if (auto separator = make(relaxation.lifted(), plan_)) {
            separators_.emplace_back(std::move(separator), &statistics.of("separator", name));
        }
    }
}

CutLoop::Outcome CutLoop::run(const BoundRequest& request) {
    if (!separators_.empty() && is_convex_ && request.warm_start == nullptr)
        add_first_tangents(request);
    bool is_unfinished = false;
    std::optional<LpProof> proof;
    SafeLp& lp = relaxation_.lp();
    const SeparationLimits most = separation_limits(request.effort);
    const lp::Limits limits{request.deadline, request.cutoff, most.iterations, request.work};
    constexpr Work kWorkBeforeAPause = 2e5;  // Then the caller may look for points.
    constexpr int kRoundsBeforeAPause = 2;   // So that slow LPs still get some cuts.
    const Work work_limit = work() + kWorkBeforeAPause;

    const auto note = [&](const SafeSolution& best) {
        if (request.proof != nullptr && best.bound > -kInfinity)
            proof.emplace(relaxation_, best, request.proof->facts());
    };
    // Only the last bound is stored. But the root deletes rows on its way, and may need an earlier.
    const auto solve = [&] {
        return request.effort == Effort::kRoot ? lp.solve(limits) : lp.estimate(limits);
    };
    SafeSolution solution = solve();
    note(solution);
    const double first_bound = solution.estimate;
    bool cuts_integers = false;
    for (int round = 0, stalls = 0; solution.estimate < request.cutoff && !solution.point.empty();
         ++round) {
        // In a convex model, cuts alone settle a point that offers no integer to branch on.
        constexpr int kMostConvexRounds = 100;
        const bool must_go_on = is_convex_ && request.effort >= Effort::kNode &&
                                round < kMostConvexRounds && is_integral(solution.point);
        if (!must_go_on && (round >= most.rounds || stalls >= most.stalls)) break;
        if (request.deadline.reached() || is_interrupted(solution)) break;
        // The caller takes a pause without progress for the end, which for a convex model it is
        // not.
        const bool may_pause = !must_go_on || solution.estimate > first_bound;
        if (may_pause && round > kRoundsBeforeAPause && work() > work_limit) {
            is_unfinished = solution.estimate > first_bound;
            break;
        }
        const bool is_rough = lp.race().is_rough();
        if (request.effort == Effort::kRoot && (cuts_integers || is_rough) && plan_.starts_warm) {
            relaxation_.sync(request.box, relaxation_.warm_start().get(), request.deadline,
                             request.may_be_rough);
        }
        int added = solution.claim == lp::Outcome::kUnbounded ? separate_far_out(request, round)
                                                              : separate(request, solution.point);
        // Cuts for the integers wait until the others slow down. Below the root they did not pay.
        if (request.effort == Effort::kRoot && !is_rough &&
            (cuts_integers || added == 0 || stalls > 0) &&
            solution.claim == lp::Outcome::kOptimal && !is_integral(solution.point)) {
            cuts_integers = true;
            const int count =
                add_cuts(Timing::kForIntegers, Timing::kForIntegers, request, solution.point);
            relaxation_.mark_integer_cuts(count);
            added += count;
        }
        if (added == 0) break;
        SafeSolution next = solve();
        if (next.estimate < solution.estimate) {
            if (next.point.empty() ||
                (next.claim != lp::Outcome::kOptimal && !lp.race().is_rough()))
                break;
            next.estimate = solution.estimate;
        }
        if (next.bound < solution.bound) {
            next.bound = solution.bound;
            next.reduced_costs = std::move(solution.reduced_costs);  // They go with that bound.
        } else {
            note(next);
        }
        // Progress is measured against the gap that is left, or failing that, the gain so far.
        double yardstick = request.cutoff < kInfinity ? request.cutoff - solution.estimate
                                                      : solution.estimate - first_bound;
        if (!std::isfinite(yardstick)) yardstick = std::abs(solution.estimate);
        // A poor incumbent must not make every gain look small.
        yardstick = std::min(
            yardstick, std::max(std::abs(solution.estimate), solution.estimate - first_bound));
        const bool gained = std::isinf(solution.estimate) ||
                            next.estimate - solution.estimate > most.least_gain * yardstick;
        stalls = gained ? 0 : stalls + 1;
        solution = std::move(next);
    }
    if (solution.unproved && request.effort != Effort::kDive) {
        solution = lp.proved(std::move(solution), limits);
        proof.reset();
        note(solution);
    }
    const bool was_interrupted = is_interrupted(solution);
    return {std::move(solution), std::move(proof), is_unfinished, was_interrupted};
}

bool CutLoop::is_interrupted(const SafeSolution& solution) const {
    return solution.claim == lp::Outcome::kLimit && !relaxation_.lp().race().is_rough();
}

Work CutLoop::work() const {
    Work sum = work_ + relaxation_.lp().work() + implications_.work();
    for (const auto& [separator, tally] : separators_) sum += separator->work();
    return sum;
}

bool CutLoop::is_integral(const LiftedPoint& point) const {
    const Model& model = relaxation_.lifted().model;
    for (const VariableId j : model.variables.ids()) {
        const double x = relaxation_.frame()[j].to_original(point[Lifting::column(j)]);
        if (model.variables[j].is_integer && !is_whole(x)) return false;
    }
    return true;
}

int CutLoop::separate(const BoundRequest& request, const LiftedPoint& point) {
    constexpr Work kWorkPerEntry = 0.01;  // For the families that do not count their own.
    work_ += kWorkPerEntry * static_cast<double>(relaxation_.lp().problem().rows.values.size());
    const int added =
        relaxation_.add_violated_bound_factors(point) + relaxation_.add_violated_pooled_cuts(point);
    return added + add_cuts(Timing::kFromTheStart, Timing::kEveryRound, request, point);
}

int CutLoop::add_cuts(Timing first, Timing last, const BoundRequest& request,
                      const LiftedPoint& point) {
    const LpView view = view_of(relaxation_, point);
    LiftedPoint original;
    std::vector<Constraint> cuts;
    std::map<std::size_t, CutProof> proofs;
    std::vector<std::string_view> families;  // Of the cuts.
    for (const auto& [separator, tally] : separators_) {
        if (separator->timing() < first || separator->timing() > last) continue;
        if (request.deadline.reached()) return 0;
        if (original.empty()) original = relaxation_.to_original(point);
        CountedCall call(*tally);
        const std::size_t before = cuts.size();
        separator->separate({request.box, original, view, implications_, request.deadline,
                             request.proof != nullptr ? &proofs : nullptr},
                            cuts);
        call.succeeds_if(cuts.size() > before);
        families.resize(cuts.size(), tally->name);
    }
    int added = 0;
    if (request.proof == nullptr) {
        constexpr Work kWorkPerCut = 1;  // At least.
        DeadlinePoll poll(request.deadline);
        for (const Constraint& cut : cuts) {
            if (poll.reached_after(kWorkPerCut)) break;
            added += relaxation_.add_cut(cut, point) ? 1 : 0;
        }
    }
    for (const auto& [place, prove] : proofs) {
        if (request.deadline.reached() || !relaxation_.wants_cut(cuts[place], point)) continue;
        CountedCall call(statistics_.of("proof", families[place]));
        const FactRef fact = prove(*request.proof, request.box);
        added += call.succeeds_if(add_proved_cut(fact, request.box, point)) ? 1 : 0;
    }
    return added;
}

bool CutLoop::add_proved_cut(const FactRef& fact, const Box& box, const LiftedPoint& point) {
    const auto has_column = [&](const ExactTerm& term) {
        return relaxation_.lifted().lifting.find(term.monomial).has_value();
    };
    if (!fact || !fact->sides.lower.is_finite() ||
        !std::ranges::all_of(fact->body.terms(), has_column))
        return false;
    const ExactRow row{fact->body, {fact->sides.lower.enclosure().lower, kInfinity}};
    return relaxation_.add_cut(rounded(row, box), point, fact);
}

/// Without a tangent of its own each square looks free, and the LP would move to a few new ones in
/// each of very many rounds.
void CutLoop::add_first_tangents(const BoundRequest& request) {
    constexpr double kShareOfRange = 0.25;  // A guess: minimised squares tend to be small.
    const LiftedModel& lifted = relaxation_.lifted();
    LiftedPoint point(lifted.lifting.size(), 0.0);
    point[Lifting::kConstant] = 1;
    const Point break_even = break_even_values(lifted.model);
    for (const VariableId j : request.box.ids()) {
        const Interval range = relaxation_.frame()[j].range;
        if (range.lower == 0 && range.is_finite()) {
            const bool breaks_even = 0 < break_even[j] && break_even[j] < request.box[j].upper;
            const double share = breaks_even ? break_even[j] / request.box[j].upper : kShareOfRange;
            point[Lifting::column(j)] = range.upper * (lifted.model.is_binary(j) ? 1 : share);
        }
    }
    add_cuts(Timing::kFromTheStart, Timing::kFromTheStart, request, point);
}

/// An unbounded LP has no point worth cutting off. Tangents far out on the infinite ranges, and
/// further with each round, bound it if the model is convex there.
int CutLoop::separate_far_out(const BoundRequest& request, int round) {
    // The last tangents are at 30⁴, just short of the million at which the separator stops.
    constexpr double kGrowth = 30.0;
    constexpr int kLastGrowingRound = 3;
    int added = 0;
    for (const double sign : {1.0, -1.0}) {
        LiftedPoint point(relaxation_.lifted().lifting.size(), 0.0);
        point[Lifting::kConstant] = 1;
        for (const VariableId j : request.box.ids()) {
            point[Lifting::column(j)] = relaxation_.frame()[j].range.clamp(
                sign * std::pow(kGrowth, std::min(round, kLastGrowingRound) + 1));
        }
        added += separate(request, point);
    }
    return added;
}

}  // namespace rltasl
