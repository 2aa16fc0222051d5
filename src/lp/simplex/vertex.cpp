#include "lp/simplex/vertex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rltasl::lp {
namespace {

/// The rounding of a larger change to a value or a cost would come near the tolerances.
constexpr double kLongestUpdate = 1e4;

}  // namespace

void Vertex::clear() {
    lp.clear();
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
    for (int v = static_cast<int>(tolerances.size()); v < count; ++v)
        tolerances.push_back(std::clamp(kTolerance / lp.units[v], kLeastTolerance, kTolerance));
    lp.transpose();
    statuses.resize(count, BasisStatus::kBasic);
    values.resize(count);
    costs.resize(count);
    reduced_costs.resize(count);
    edge_weights.resize(count, 1);
    tableau_row_.resize(count + 1);
    sums_.resize(lp.column_count());
    charge(lp.rows.entries.size() + count);
}

void Vertex::extend_factors() {
    const int first = static_cast<int>(statuses.size()) - lp.column_count();
    if (first == lp.rows.size()) return;
    for (int i = first; i < lp.rows.size(); ++i) factors_.append_row(lp.rows[i]);
    extend();
    for (int i = first; i < lp.rows.size(); ++i) values[lp.column_count() + i] = activity(i);
}

bool Vertex::update_factors(int most) {
    // Undoing goes back to the earlier basis that is nearest to the wanted one.
    const std::vector<BasisFactors::Exchange>& exchanges = factors_.exchanges();
    std::size_t kept = exchanges.size();
    int gain = 0;
    int best_gain = 0;
    for (std::size_t k = exchanges.size(); k-- > 0;) {
        gain +=
            (is_basic(exchanges[k].leaving) ? 1 : 0) - (is_basic(exchanges[k].entering) ? 1 : 0);
        if (gain < best_gain) continue;
        best_gain = gain;
        kept = k;
    }
    while (exchanges.size() > kept) factors_.undo_last_exchange();

    std::vector<int> entering;
    int leaving_count = 0;
    for (int v = 0; v < lp.variable_count(); ++v) {
        if (is_basic(v) == factors_.is_basic(v)) continue;
        if (is_basic(v)) entering.push_back(v);
        leaving_count += is_basic(v) ? 0 : 1;
    }
    if (leaving_count != std::ssize(entering) ||
        leaving_count > std::min(most, factors_.updates_left()))
        return false;
    for (const int q : entering) {
        constexpr double kLeastPivot = 1e-3;  // New factors would choose better ones.
        add_column(q, Pair{1, 0});
        Entry pivot{0, 0};
        for (const auto& [v, entries] : factors_.solve()) {
            if (!is_basic(v) && std::abs(entries[0]) > std::abs(pivot.value))
                pivot = {v, entries[0]};
        }
        if (std::abs(pivot.value) < kLeastPivot) return false;
        static_cast<void>(inverse_row(pivot.index));
        factors_.replace(pivot.index, q, pivot.value);
    }
    return true;
}

void Vertex::factorise(const Deadline& deadline) {
    values_due_at_ = 0;
    are_reduced_costs_due_ = true;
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

/// A status is too hard to predict, so the usual cases take no branch on it.
inline void Vertex::follow_bound(int variable) {
    double& value = values[variable];
    const std::array places{value, lp.lower[variable], lp.upper[variable],
                            std::numeric_limits<double>::infinity()};
    value = places[static_cast<std::size_t>(statuses[variable])];
    if (std::isinf(value) && !is_basic(variable)) put_at_a_bound(variable);
}

inline double Vertex::activity(int row) const {
    double sum = 0;
    for (const auto& [j, entry] : lp.rows[row]) sum += entry * values[j];
    return sum;
}

/// It solves for the change, which also refines values that have drifted.
void Vertex::compute_values() {
    for (int v = 0; v < lp.variable_count(); ++v) follow_bound(v);
    for (int i = 0; i < lp.rows.size(); ++i) {
        const double residual = values[lp.column_count() + i] - activity(i);
        if (residual != 0) factors_.add_to_right_side(i, Pair{residual, 0});
    }
    for (const auto& [v, changes] : factors_.solve()) values[v] += changes[0];
    const std::size_t entries = lp.rows.entries.size() + values.size();
    charge(entries);
    constexpr double kPassesBetween = 8;  // Of a solve's own over the variables, with no steps.
    values_due_at_ = operations() + kPassesBetween * static_cast<double>(entries);
}

void Vertex::update_values() {
    if (operations() >= values_due_at_) return compute_values();
    double longest = 0;
    for (int v = 0; v < lp.variable_count(); ++v) {
        const double before = values[v];
        follow_bound(v);
        if (values[v] == before) continue;
        add_column(v, Pair{before - values[v], 0});
        longest = std::max(longest, std::abs(before - values[v]));
    }
    charge(values.size() / 2);
    if (longest == 0) return;
    for (const auto& [v, changes] : factors_.solve()) values[v] += changes[0];
    if (longest > kLongestUpdate) compute_values();
}

void Vertex::update_reduced_costs() {
    for (int v = 0; v < lp.variable_count(); ++v) {
        if (lp.cost[v] == costs[v]) continue;
        const double change = lp.cost[v] - std::exchange(costs[v], lp.cost[v]);
        reduced_costs[v] += change;
        are_reduced_costs_due_ |= std::abs(change) > kLongestUpdate;
    }
    if (are_reduced_costs_due_) return compute_reduced_costs();
    charge(values.size() / 2);
    bool has_moved = false;
    for (int v = 0; v < lp.variable_count(); ++v) {
        if (if_basic(v) * reduced_costs[v] == 0) continue;
        factors_.add_to_left_side(v, std::exchange(reduced_costs[v], 0));
        has_moved = true;
    }
    if (!has_moved) return;
    for (const auto& [v, entry] : tableau_row(factors_.solve_transposed()))
        reduced_costs[v] -= entry;
}

std::span<const Entry> Vertex::multipliers_for(std::span<const double> some_costs) {
    for (int v = 0; v < lp.variable_count(); ++v) {
        if (if_basic(v) * some_costs[v] != 0) factors_.add_to_left_side(v, some_costs[v]);
    }
    charge(values.size());
    return factors_.solve_transposed();
}

void Vertex::compute_reduced_costs() {
    are_reduced_costs_due_ = false;
    for (int v = 0; v < lp.variable_count(); ++v) reduced_costs[v] = (1 - if_basic(v)) * costs[v];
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
    return kWorkPerEntry * operations();
}

StepMeter::StepMeter(const Vertex& vertex, const Limits& limits, const Problem& problem)
    : vertex_(vertex), limits_(limits), work_before_(vertex.work()) {
    // A simplex method seldom takes more than a few steps for each variable, unless it cycles.
    constexpr int kLeastSteps = 500;
    constexpr int kMostStepsPerVariable = 10;
    cycling_ = kLeastSteps + kMostStepsPerVariable * (problem.column_count() + problem.rows.size());
}

bool StepMeter::take_step() {
    if (steps_ >= std::min(limits_.iterations, cycling_) || is_spent()) return false;
    ++steps_;
    return true;
}

}  // namespace rltasl::lp
