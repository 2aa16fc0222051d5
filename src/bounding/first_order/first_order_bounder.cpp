#include "bounding/first_order/first_order_bounder.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "support/deadline_poll.hpp"

namespace rltasl {

Bound FirstOrderBounder::bound(const BoundRequest& request) {
    if (request.deadline.reached()) return {.is_rough = true};
    IndexedVector<VariableId, Axis> axes(request.box.size());
    for (const VariableId j : axes.ids()) axes[j] = Axis::centred(request.box[j]);
    const Frame frame(lifted_.lifting, std::move(axes));
    if (!splitting_.prepare(frame, request.warm_start, request.deadline)) {
        if (request.proof == nullptr) return {.value = kInfinity};
        return {.value = kInfinity,
                .argument = std::make_shared<const Argument>(
                    splitting_.argue_infeasible(frame, request.proof->proof()))};
    }

    Bound bound = converge(request);
    if (request.proof != nullptr && bound.value > -kInfinity) argue(request, frame, bound);
    if (bound.value >= request.cutoff) return bound;
    Point point(request.box.size());
    for (const VariableId j : point.ids()) {
        const float s = splitting_.point()[index(Lifting::column(j))];
        point[j] = request.box[j].clamp(frame[j].to_original(std::isfinite(s) ? s : 0));
    }
    bound.point = std::move(point);
    bound.violations = violations();
    // Products that explain so little of the gap are no guide: the cause is in the integers, or in
    // a row without a multiplier. Following them splits one range without end.
    constexpr double kLeastShareOfGap = 1e-4;
    const double explained = std::reduce(bound.violations.begin(), bound.violations.end());
    if (request.cutoff < kInfinity &&
        explained < kLeastShareOfGap * (request.cutoff - bound.value)) {
        std::ranges::fill(bound.violations, 0.0);
    }
    bound.warm_start = splitting_.warm_start();
    // In a proof, each of these reductions would need a combination of its own.
    if (request.proof == nullptr) bound.reductions = reduce_by_slopes(request, frame, bound.value);
    return bound;
}

Bound FirstOrderBounder::converge(const BoundRequest& request) {
    constexpr int kCheckEvery = 20;       // A check costs several iterations.
    constexpr int kLeastIterations = 40;  // Two checks: ρ first adapts at the second.
    constexpr double kPatience = 3;       // In errors, as the objective is itself only an estimate.
    // Relative error. Without a cutoff, digits prune nothing.
    constexpr double kCloseEnough = 0.02;
    // Convergence has a slow tail, which branching cuts short. The root has no warm start.
    constexpr int kMostAtRoot = 1000;
    constexpr int kMostAtNode = 600;
    constexpr double kOverhead = 1.5;  // An estimate of what checks and rebalancing add.
    const bool is_root = request.effort == Effort::kRoot;
    const int most_iterations = is_root ? kMostAtRoot : kMostAtNode;
    // A split closes about 1/n of the gap, and costs the two children this many checks.
    constexpr double kChecksPerSplit = 6;
    const double least_gain = kChecksPerSplit / std::ssize(lifted_.nonlinear_variables);
    const Work factorisation = splitting_.work_per_factorisation();
    Bound bound{.is_rough = true, .work = factorisation};
    Work factorised_at = bound.work;
    double before = -kInfinity;
    double highest = request.known_bound;
    bool seemed_hopeless = false;
    const Work work_per_iteration = splitting_.work_per_iteration();
    DeadlinePoll poll(request.deadline);
    for (int iterations = kCheckEvery;; iterations += kCheckEvery) {
        splitting_.rebalance();
        for (int i = 0; i < kCheckEvery && !poll.reached_after(work_per_iteration); ++i)
            splitting_.iterate();
        bound.work += kOverhead * kCheckEvery * splitting_.work_per_iteration();

        // Give up once the relaxation's value is clearly short of the cutoff. Doing so before the
        // bound has passed the parent's would make huge trees.
        const double estimate = splitting_.estimate_bound();
        const double objective = splitting_.objective();
        const double error = std::abs(objective - estimate);
        const bool is_short = request.cutoff < kInfinity
                                  ? objective + kPatience * error < request.cutoff
                                  : error < kCloseEnough * std::abs(objective);
        const bool is_gaining = estimate - before > least_gain * (request.cutoff - estimate);
        const bool seems_hopeless =
            iterations >= kLeastIterations && is_short && !is_gaining && estimate > highest;
        // From a cold start both values swing widely, so neither a dip nor one check counts.
        const bool hopeless = seems_hopeless && (seemed_hopeless || !is_root);
        if (is_root) highest = std::max(highest, estimate);
        seemed_hopeless = seems_hopeless;
        before = estimate;
        const bool last = hopeless || iterations >= most_iterations || request.deadline.reached();
        if (!last && estimate < request.cutoff && !splitting_.looks_infeasible()) {
            // Beyond degree 2, triangles cost as much as they gain. New ones need a factorisation,
            // which among hundreds of constraints would take most of the time.
            if (is_quadratic_ && objective < request.cutoff &&
                bound.work - factorised_at >= factorisation) {
                splitting_.renew_triangles(request.deadline);
                factorised_at = bound.work += factorisation;
            }
            continue;
        }
        bound.value = splitting_.prove_bound();
        if (last || bound.value >= request.cutoff) return bound;
    }
}

/// Gives the bound an argument, and the value that it proves.
void FirstOrderBounder::argue(const BoundRequest& request, const Frame& frame, Bound& bound) const {
    // What rounding the multipliers may cost. A closed node has no use for its excess, but an open
    // one passes its bound on.
    constexpr double kShareOfExcess = 0.5;
    constexpr double kShareOfGap = 1e-3;
    const bool is_infeasible = bound.value == kInfinity;
    const double excess = bound.value - request.cutoff;
    const double allowance = is_infeasible ? 0
                             : excess >= 0 ? kShareOfExcess * excess
                                           : kShareOfGap * std::min(-excess, std::abs(bound.value));
    const Proof& proof = request.proof->proof();
    Argument argument = splitting_.argue(frame, proof, is_infeasible, allowance);
    if (bound.value >= request.cutoff && argument.bound < request.cutoff) {
        argument = splitting_.argue(frame, proof, false, 0);
    }
    bound.value = argument.bound;
    bound.argument = std::make_shared<const Argument>(std::move(argument));
}

Point FirstOrderBounder::violations() const {
    // The point is rough, so every product counts as a little violated.
    constexpr double kLeastError = 1e-3;
    constexpr double kWeightOfGain = 20;  // More changes nothing: the sizes then only break ties.
    const Lifting& lifting = lifted_.lifting;
    const auto z = [&](ColumnId column) { return splitting_.point()[index(column)]; };
    Point violations(lifting.variable_count(), 0.0);
    Point gains = violations;
    for (const ColumnId column : lifting.columns()) {
        const double weight = splitting_.lagrangian()[index(column)];
        if (!lifting.is_product(column) || weight == 0) continue;
        for (const auto& [variable, exponent, rest] : lifting.factors(column)) {
            const double miss = z(Lifting::column(variable)) * z(rest) - z(column);
            violations[variable] += std::abs(weight) * (std::abs(miss) + kLeastError);
            gains[variable] += exponent * weight * miss;
        }
    }
    for (const VariableId j : gains.ids()) violations[j] += kWeightOfGain * std::max(0.0, gains[j]);
    return violations;
}

/// The bound holds for the Lagrangian on the whole box, feasible or not. Where that has a slope of
/// one sign along a variable, points far from the better end are above the ceiling.
std::vector<Deduction> FirstOrderBounder::reduce_by_slopes(const BoundRequest& request,
                                                           const Frame& frame, double bound) const {
    const Lifting& lifting = lifted_.lifting;
    const std::vector<double>& lagrangian = splitting_.lagrangian();
    Point variation(lifting.variable_count(), 0.0);
    for (const ColumnId column : lifting.columns()) {
        if (!lifting.is_product(column)) continue;
        for (const auto& [variable, exponent, rest] : lifting.factors(column)) {
            variation[variable] += exponent * std::abs(lagrangian[index(column)]);
        }
    }
    constexpr double kSafety = 1e-9;  // Far more than the rounding of the sums.
    std::vector<Deduction> reductions;
    for (const VariableId j : request.box.ids()) {
        const double slope = lagrangian[index(Lifting::column(j))];
        const double least_slope = std::abs(slope) * (1 - kSafety) - variation[j];
        if (!(least_slope > 0) || splitting_.moment().is_in_equation(j)) continue;
        const double reach = round_up(request.ceiling - bound) / least_slope;
        const double end = slope > 0 ? -1 : 1;
        reductions.push_back({j, frame[j].to_original(outward(end - reach, end + reach))});
    }
    return reductions;
}

}  // namespace rltasl
