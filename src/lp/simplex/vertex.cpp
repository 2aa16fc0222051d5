#include "lp/simplex/vertex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rltasl::lp {

void Vertex::clear() {
    statuses.clear();
    values.clear();
    tolerances.clear();
    edge_weights.clear();
}

void Vertex::extend() {
    // Other engines' tolerance, in the problem's own units and in the scaled ones, as far as the
    // rounding of scaled numbers allows.
    constexpr double kTolerance = 1e-7;
    constexpr double kLeastTolerance = 1e-10;
    const int count = lp.variable_count();
    for (int v = static_cast<int>(statuses.size()); v < count; ++v) {
        statuses.push_back(v < lp.column_count() ? BasisStatus::kAtLower : BasisStatus::kBasic);
        tolerances.push_back(std::clamp(kTolerance / lp.units[v], kLeastTolerance, kTolerance));
    }
    values.resize(count);
    reduced_costs.resize(count);
    edge_weights.resize(count, 1);
    tableau_row_.resize(count + 1);
    sums_.resize(lp.column_count());
    constexpr std::size_t kPasses = 3;  // To scale the matrix and to transpose it.
    charge(kPasses * (lp.rows.entries.size() + count));
}

void Vertex::factorise(const Deadline& deadline) {
    basic_columns_.clear();
    tight_rows_.clear();
    const int first_row = lp.column_count();
    for (int j = 0; j < first_row; ++j) {
        if (is_basic(j)) basic_columns_.push_back(j);
    }
    for (int i = 0; i < lp.rows.size(); ++i) {
        if (!is_basic(first_row + i)) tight_rows_.push_back(i);
    }
    factors_.factorise(lp.rows, lp.columns, tight_rows_, basic_columns_, deadline);
    for (const int j : basic_columns_) {
        if (!factors_.is_basic(j)) statuses[j] = BasisStatus::kAtLower;
    }
    for (const int i : tight_rows_) {
        if (factors_.is_basic(first_row + i)) statuses[first_row + i] = BasisStatus::kBasic;
    }
}

void Vertex::put_at_a_bound(int variable) {
    const double lower = lp.lower[variable];
    const double upper = lp.upper[variable];
    BasisStatus& status = statuses[variable];
    if (std::isfinite(upper) && (status == BasisStatus::kAtUpper || std::isinf(lower))) {
        status = BasisStatus::kAtUpper;
        values[variable] = upper;
    } else {
        status = std::isfinite(lower) ? BasisStatus::kAtLower : BasisStatus::kFree;
        values[variable] = std::isfinite(lower) ? lower : 0;
    }
}

/// It solves for the change, which also refines values that have drifted.
void Vertex::compute_values() {
    for (int v = 0; v < lp.variable_count(); ++v) {
        if (!is_basic(v)) put_at_a_bound(v);
    }
    for (int i = 0; i < lp.rows.size(); ++i) {
        double residual = values[lp.column_count() + i];
        for (const auto& [j, entry] : lp.rows[i]) residual -= entry * values[j];
        if (residual != 0) factors_.add_to_right_side(i, Pair{0, residual});
    }
    for (const auto& [v, changes] : factors_.solve()) values[v] += changes[1];
    charge(lp.rows.entries.size() + values.size());
}

std::span<const Entry> Vertex::multipliers_for(std::span<const double> some_costs) {
    for (int v = 0; v < lp.variable_count(); ++v) {
        if (some_costs[v] != 0 && is_basic(v)) factors_.add_to_left_side(v, some_costs[v]);
    }
    charge(values.size());
    return factors_.solve_transposed();
}

void Vertex::compute_reduced_costs() {
    for (int v = 0; v < lp.variable_count(); ++v) reduced_costs[v] = is_basic(v) ? 0 : costs[v];
    for (const auto& [v, entry] : tableau_row(multipliers_for(costs))) reduced_costs[v] -= entry;
}

std::span<const Entry> Vertex::inverse_row(int basic) {
    factors_.add_to_left_side(basic, 1);
    return factors_.solve_transposed();
}

std::span<const Entry> Vertex::tableau_row(std::span<const Entry> weights) {
    Entry* end = tableau_row_.data();
    const int first_row = lp.column_count();
    const BasisStatus* const status = statuses.data();
    double* const sums = sums_.data();
    std::size_t visits = 0;
    for (const auto& [i, weight] : weights) {
        *end = {first_row + i, -weight};
        end += status[first_row + i] == BasisStatus::kBasic ? 0 : 1;
        for (const auto& [j, entry] : lp.rows[i]) sums[j] += weight * entry;
        visits += lp.rows[i].size();
    }
    const auto take = [&](int j) {
        const double sum = std::exchange(sums[j], 0);
        *end = {j, sum};
        end += static_cast<int>(status[j] != BasisStatus::kBasic) & static_cast<int>(sum != 0);
    };
    if (2 * visits > sums_.size()) {
        for (int j = 0; j < first_row; ++j) take(j);
    } else {
        for (const Entry& weight : weights) {
            for (const Entry& entry : lp.rows[weight.index]) take(entry.index);
        }
    }
    charge(visits);
    return {tableau_row_.data(), end};
}

void Vertex::add_column(int variable, Pair multiples) {
    if (variable >= lp.column_count()) {
        factors_.add_to_right_side(variable - lp.column_count(), -multiples);
        return;
    }
    for (const auto& [i, entry] : lp.columns[variable])
        factors_.add_to_right_side(i, entry * multiples);
}

void Vertex::exchange(int leaving, BasisStatus where_to, Entry entering,
                      std::span<const Entry> row) {
    const double step = reduced_costs[entering.index] / entering.value;
    for (const auto& [v, entry] : row) reduced_costs[v] -= step * entry;
    reduced_costs[entering.index] = 0;
    reduced_costs[leaving] = -step;
    statuses[entering.index] = BasisStatus::kBasic;
    statuses[leaving] = where_to;
    factors_.replace(leaving, entering.index, entering.value);
    constexpr std::size_t kEntriesPerStep = 100;  // What a step costs even in a tiny LP.
    charge(kEntriesPerStep + row.size());
}

bool Vertex::is_primal_feasible() const {
    for (int v = 0; v < lp.variable_count(); ++v) {
        if (excess(v) != 0) return false;
    }
    return true;
}

bool Vertex::is_dual_feasible() const {
    for (int v = 0; v < lp.variable_count(); ++v) {
        if (gain(v) > kDualTolerance) return false;
    }
    return true;
}

Work Vertex::work() const {
    constexpr Work kWorkPerEntry = 3.7e-3;  // Fitted to the time on public models.
    return kWorkPerEntry * (operations_ + factors_.operations());
}

StepMeter::StepMeter(const Vertex& vertex, const Limits& limits)
    : vertex_(vertex), limits_(limits), work_before_(vertex.work()) {
    // A simplex method seldom takes more than a few steps for each variable, unless it cycles.
    constexpr int kLeastSteps = 500;
    constexpr int kMostStepsPerVariable = 10;
    cycling_ = kLeastSteps + kMostStepsPerVariable * vertex.lp.variable_count();
}

bool StepMeter::take_step() {
    if (steps_ >= std::min(limits_.iterations, cycling_) || is_spent()) return false;
    ++steps_;
    return true;
}

}  // namespace rltasl::lp
