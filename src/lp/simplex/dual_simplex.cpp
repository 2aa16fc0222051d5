#include "lp/simplex/dual_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace rltasl::lp {

inline void DualSimplex::note_value(int variable) {
    const double value = vertex_.values[variable];
    infeasible_.note(
        variable, std::max(value - vertex_.lp.upper[variable], vertex_.lp.lower[variable] - value),
        vertex_.tolerances[variable]);
}

Outcome DualSimplex::run(double cutoff, StepMeter& meter) {
    // Degenerate steps in a row. Most warm starts end sooner, and then need no cleaning up.
    constexpr int kMostStalls = 30;
    has_shifted_ = false;
    make_dual_feasible();
    double next_check = cutoff;
    bool is_perturbed = false;
    stalls_ = 0;
    while (true) {
        if (stalls_ >= kMostStalls && !std::exchange(is_perturbed, true)) perturb();
        if (vertex_.factors().needs_refactorising()) refresh(meter.deadline());
        if (objective_ > next_check) {
            if (!has_shifted_) return Outcome::kCutoff;
            const std::vector<double>& own = vertex_.lp.cost;
            const double bound = vertex_.lp.lagrangian_bound(vertex_.multipliers_for(own), own);
            vertex_.charge(vertex_.lp.rows.entries.size());
            if (bound >= cutoff) return Outcome::kCutoff;
            next_check = objective_ + (cutoff - bound);
        }
        const std::optional<Leaving> leaving = choose_leaving(meter);
        if (!leaving) return Outcome::kOptimal;
        if (!meter.take_step()) return meter.outcome();
        const double excess = vertex_.excess(leaving->variable);
        const std::span<const Entry> row = vertex_.tableau_row(leaving->inverse_row);
        const std::optional<Entry> entering =
            ratio_test_.choose(vertex_, row, excess, vertex_.tolerances[leaving->variable]);
        if (!entering) {
            ray_.assign(leaving->inverse_row.begin(), leaving->inverse_row.end());
            for (Entry& entry : ray_) entry.value *= excess > 0 ? 1 : -1;
            return Outcome::kInfeasible;
        }
        if (pivot(*leaving, *entering, row)) continue;
        if (vertex_.factors().update_count() == 0) return Outcome::kFailed;
        refresh(meter.deadline());
    }
}

/// Most lifted columns have no cost, and among so many ties the method can stall.
void DualSimplex::perturb() {
    for (int v = 0; v < vertex_.lp.variable_count(); ++v) {
        const double shift = perturbation_of(v);
        shift_cost(v, shift);
        objective_ += shift * vertex_.values[v];
    }
    vertex_.charge(2 * vertex_.values.size());
}

/// A random reduced cost of the right sign: well above the tolerance, and far below what matters.
double DualSimplex::perturbation_of(int variable) {
    constexpr double kSize =
        1e-5;  // At 5e-7 a public model stalled, and from 1e-4 on, some slow down.
    constexpr double kPerDraw = 1.0 / std::minstd_rand::max();
    const BasisStatus status = vertex_.statuses[variable];
    if (status != BasisStatus::kAtLower && status != BasisStatus::kAtUpper) return 0;
    const double size = kSize * (1 + std::abs(vertex_.lp.cost[variable])) *
                        (1 + kPerDraw * static_cast<double>(random_()));
    return status == BasisStatus::kAtLower ? size : -size;
}

void DualSimplex::shift_cost(int variable, double shift) {
    has_shifted_ = true;
    vertex_.costs[variable] += shift;
    vertex_.reduced_costs[variable] += shift;
}

/// A variable whose reduced cost has the wrong sign goes to its other bound, or else has its cost
/// shifted.
void DualSimplex::make_dual_feasible() {
    const ScaledLp& lp = vertex_.lp;
    constexpr double kWide = 1e6;  // A flip further than this would cost the values their digits.
    bool has_flipped = false;
    for (int v = 0; v < lp.variable_count(); ++v) {
        if (vertex_.gain(v) <= Vertex::kDualTolerance) continue;
        BasisStatus& status = vertex_.statuses[v];
        if (lp.upper[v] - lp.lower[v] < kWide) {
            status =
                status == BasisStatus::kAtLower ? BasisStatus::kAtUpper : BasisStatus::kAtLower;
            has_flipped = true;
        } else {
            shift_cost(v, perturbation_of(v) - vertex_.reduced_costs[v]);
        }
    }
    if (has_flipped) vertex_.update_values();
    infeasible_.reset(lp.variable_count());
    objective_ = std::transform_reduce(vertex_.costs.begin(), vertex_.costs.end(),
                                       vertex_.values.begin(), 0.0);
    for (int v = 0; v < lp.variable_count(); ++v) {
        if (vertex_.excess(v) != 0) note_value(v);
    }
    constexpr std::size_t kPasses = 3;  // With the checks at the end.
    vertex_.charge(kPasses * vertex_.values.size());
}

void DualSimplex::refresh(const Deadline& deadline) {
    vertex_.factorise(deadline);
    vertex_.compute_values();
    vertex_.compute_reduced_costs();
    make_dual_feasible();
}

std::optional<DualSimplex::Leaving> DualSimplex::choose_leaving(StepMeter& meter) {
    // A weight starts as a guess. One that turns out so much larger sends the choice round again.
    constexpr double kLargestSurprise = 2;
    std::vector<double>& weights = vertex_.edge_weights;
    while (true) {
        const std::optional<int> steepest = infeasible_.steepest(weights);
        if (!steepest) return std::nullopt;
        const int best = *steepest;
        vertex_.charge(infeasible_.size());
        const std::span<const Entry> row = vertex_.inverse_row(best);
        double weight = 0;
        for (const Entry& entry : row) weight += entry.value * entry.value;
        const double guess = std::exchange(weights[best], weight);
        if (infeasible_.size() == 1 || !(weight > kLargestSurprise * guess) || meter.is_spent())
            return Leaving{best, row};
    }
}

void DualSimplex::flip(std::span<const int> variables) {
    for (const int v : variables) {
        const bool rises = vertex_.statuses[v] == BasisStatus::kAtLower;
        const double end = rises ? vertex_.lp.upper[v] : vertex_.lp.lower[v];
        const double move = end - std::exchange(vertex_.values[v], end);
        vertex_.statuses[v] = rises ? BasisStatus::kAtUpper : BasisStatus::kAtLower;
        vertex_.add_column(v, Pair{move, 0});
        objective_ += vertex_.reduced_costs[v] * move;
    }
    for (const auto& [v, falls] : vertex_.factors().solve()) {
        vertex_.values[v] -= falls[0];
        note_value(v);
    }
}

/// Returns false if the factors are too inexact for it.
bool DualSimplex::pivot(const Leaving& leaving, Entry entering, std::span<const Entry> row) {
    const int p = leaving.variable;
    const int q = entering.index;
    const bool is_above = vertex_.excess(p) > 0;
    if (!ratio_test_.flips().empty()) flip(ratio_test_.flips());

    // The entering column, and beside it the products of the inverse's rows with the leaving one.
    vertex_.add_column(q, Pair{1, 0});
    for (const auto& [i, value] : leaving.inverse_row)
        vertex_.factors().add_to_right_side(i, Pair{0, value});
    const std::span<const PairEntry> column = vertex_.factors().solve();
    const auto own = std::ranges::find(column, p, &PairEntry::variable);
    if (own == column.end() || !do_pivots_agree(entering.value, own->values[0])) return false;
    const double pivot = own->values[0];

    const double target = is_above ? vertex_.lp.upper[p] : vertex_.lp.lower[p];
    const double move = (vertex_.values[p] - target) / pivot;
    std::vector<double>& weights = vertex_.edge_weights;
    const double weight = weights[p] / (pivot * pivot);
    const double cross = -2 / pivot;
    constexpr double kLeastWeight = 1e-4;  // Cancellation could leave none.
    for (const auto& [v, entries] : column) {
        const double entry = entries[0];
        weights[v] =
            std::max(weights[v] + entry * (entry * weight + cross * entries[1]), kLeastWeight);
        vertex_.values[v] -= move * entry;
        note_value(v);
    }
    vertex_.charge(2 * column.size());
    weights[q] = std::max(weight, kLeastWeight);
    vertex_.values[p] = target;
    vertex_.values[q] += move;
    note_value(p);
    note_value(q);

    // A reduced cost that is wrong within the tolerance would make the step go backward.
    double& cost = vertex_.reduced_costs[q];
    if (cost * pivot * (is_above ? 1 : -1) < 0) vertex_.costs[q] -= std::exchange(cost, 0);
    objective_ += cost * move;
    stalls_ = std::abs(cost) <= Vertex::kDualTolerance ? stalls_ + 1 : 0;
    vertex_.exchange(p, is_above ? BasisStatus::kAtUpper : BasisStatus::kAtLower, {q, pivot}, row);
    return true;
}

}  // namespace rltasl::lp
