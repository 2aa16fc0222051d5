#include "lp/simplex/primal_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace rltasl::lp {

Outcome PrimalSimplex::run(StepMeter& meter) {
    const ScaledLp& lp = vertex_.lp;
    weights_.assign(lp.variable_count(), 1);
    note_all_gains();
    while (true) {
        if (vertex_.factors().needs_refactorising()) refresh(meter.deadline());
        const std::optional<int> entering = attractive_.steepest(weights_);
        vertex_.charge(attractive_.size());
        if (!entering) return Outcome::kOptimal;
        if (!meter.take_step()) return meter.outcome();
        const int q = *entering;
        const double direction = vertex_.reduced_costs[q] < 0 ? 1 : -1;
        vertex_.add_column(q, Pair{1, 0});
        const std::span<const PairEntry> column = vertex_.factors().solve();
        const std::optional<Block> block = first_block(column, direction);
        const double width = lp.upper[q] - lp.lower[q];
        if (!block && std::isinf(width)) {
            if (vertex_.factors().update_count() == 0) return Outcome::kUnbounded;
            refresh(meter.deadline());
        } else if (!block || width <= block->length) {
            move(q, direction * width, column);
            vertex_.statuses[q] = direction > 0 ? BasisStatus::kAtUpper : BasisStatus::kAtLower;
            note_gain(q);
        } else if (!pivot(q, direction, *block, column)) {
            if (vertex_.factors().update_count() == 0) return Outcome::kFailed;
            refresh(meter.deadline());
        }
    }
}

void PrimalSimplex::refresh(const Deadline& deadline) {
    vertex_.factorise(deadline);
    vertex_.compute_values();
    vertex_.compute_reduced_costs();
    note_all_gains();
}

void PrimalSimplex::note_all_gains() {
    attractive_.reset(vertex_.lp.variable_count());
    for (int v = 0; v < vertex_.lp.variable_count(); ++v) note_gain(v);
    vertex_.charge(weights_.size());
}

void PrimalSimplex::note_gain(int variable) {
    attractive_.note(variable, vertex_.gain(variable), Vertex::kDualTolerance);
}

std::optional<PrimalSimplex::Block> PrimalSimplex::first_block(std::span<const PairEntry> column,
                                                               double direction) const {
    constexpr double kLeastPivot = 1e-9;  // A smaller entry is mostly rounding error.
    const auto room_of = [&](int v, double fall) {
        const double value = vertex_.values[v];
        return fall > 0 ? value - vertex_.lp.lower[v] : vertex_.lp.upper[v] - value;
    };
    double limit = std::numeric_limits<double>::infinity();
    for (const auto& [v, entries] : column) {
        const double size = std::abs(entries[0]);
        const double room =
            std::max(0.0, room_of(v, direction * entries[0]) + vertex_.tolerances[v] / 2);
        if (size > kLeastPivot && room < limit * size) limit = room / size;
    }
    if (std::isinf(limit)) return std::nullopt;
    std::optional<Block> block;
    double largest = kLeastPivot;
    for (const auto& [v, entries] : column) {
        const double size = std::abs(entries[0]);
        if (size <= largest) continue;
        const double length = room_of(v, direction * entries[0]) / size;
        if (length > limit) continue;
        largest = size;
        block = {{v, entries[0]}, std::max(0.0, length)};
    }
    vertex_.charge(2 * column.size());
    return block;
}

void PrimalSimplex::move(int entering, double change, std::span<const PairEntry> column) {
    for (const auto& [v, entries] : column) vertex_.values[v] -= change * entries[0];
    vertex_.values[entering] += change;
}

/// Returns false if the factors are too inexact for it.
bool PrimalSimplex::pivot(int entering, double direction, const Block& block,
                          std::span<const PairEntry> column) {
    const auto [leaving, pivot] = block.pivot;
    const std::span<const Entry> row = vertex_.tableau_row(vertex_.inverse_row(leaving));
    const auto own = std::ranges::find(row, entering, &Entry::index);
    if (own == row.end() || !do_pivots_agree(own->value, pivot)) return false;
    move(entering, direction * block.length, column);
    vertex_.exchange(leaving, direction * pivot > 0 ? BasisStatus::kAtLower : BasisStatus::kAtUpper,
                     {entering, pivot}, row);
    const double weight = weights_[entering] / (pivot * pivot);
    for (const auto& [v, entry] : row) {
        weights_[v] = std::max(weights_[v], entry * entry * weight);
        note_gain(v);
    }
    weights_[leaving] = std::max(1.0, weight);
    note_gain(leaving);
    vertex_.charge(2 * row.size());
    constexpr double kStaleWeight = 1e8;  // They only grow, and by then say nothing of the edges.
    if (weight > kStaleWeight) std::ranges::fill(weights_, 1);
    return true;
}

}  // namespace rltasl::lp
