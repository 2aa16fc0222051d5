#include "lp/simplex/basis_factors.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rltasl::lp {
namespace {

double magnitude(Pair values) { return std::abs(values[0]) + std::abs(values[1]); }

/// Takes a multiple of a line of a factor from x. Returns the entries that this visits.
template <typename Real, typename Support>
std::size_t subtract(std::span<const Entry> line, Real factor, Real* x, Support& support) {
    for (const auto& [slot, value] : line) {
        x[slot] -= value * factor;
        support.insert(slot);
    }
    return line.size() + 1;
}

}  // namespace

void BasisFactors::factorise(const SparseMatrix& rows, const SparseMatrix& columns,
                             std::span<const int> tight_rows, std::span<const int> basic_columns,
                             const Deadline& deadline) {
    order_.find(rows, columns, tight_rows, basic_columns, deadline);
    row_count_ = rows.size();
    assign_slots(columns.size());
    write_factors(columns);
    etas_.clear();
    retired_.clear();
    exchanges_.clear();
    const int capacity = row_count_ + kMostUpdates;
    right_.resize(capacity);
    left_.resize(capacity);
    support_.reset(capacity);
    solution_.resize(capacity);
    spike_.resize(capacity);
    transposed_solution_.resize(capacity);

    constexpr double kPasses = 6;  // Over the factors: to count, peel, write and transpose them.
    const auto entries = lower_columns_.entries.size() + upper_columns_.entries.size();
    cost_of_factors_ = order_.operations() + kPasses * static_cast<double>(entries + row_count_);
    cost_of_updates_ = 0;
    operations_ += cost_of_factors_;
}

/// The rows without a pivot come first, each with its own activity.
void BasisFactors::assign_slots(int column_count) {
    const std::vector<Pivot>& pivots = order_.pivots();
    slot_of_row_.assign(row_count_, kNone);
    slot_of_variable_.assign(column_count + row_count_, kNone);
    row_of_slot_.resize(row_count_);
    variable_of_slot_.resize(row_count_);
    inverse_pivots_.resize(row_count_);
    const auto assign = [&](int slot, int row, int variable, double inverse_pivot) {
        slot_of_row_[row] = slot_of_variable_[variable] = slot;
        row_of_slot_[slot] = row;
        variable_of_slot_[slot] = variable;
        inverse_pivots_[slot] = inverse_pivot;
    };
    slack_count_ = row_count_ - static_cast<int>(pivots.size());
    int slot = slack_count_;
    for (const auto& [i, j, value] : pivots) assign(slot++, i, j, 1 / value);
    slot = 0;
    for (int i = 0; i < row_count_; ++i) {
        if (slot_of_row_[i] == kNone) assign(slot++, i, column_count + i, -1);
    }
}

void BasisFactors::write_factors(const SparseMatrix& columns) {
    const int first = slack_count_;
    for (SparseMatrix* factor : {&lower_columns_, &upper_columns_}) {
        factor->entries.clear();
        factor->starts.assign(first + 1, 0);
    }
    has_lower_column_.reset(row_count_);
    for (int slot = first; slot < row_count_; ++slot) {
        order_.for_each_entry(columns, slot - first, [&](int i, double value) {
            if (slot_of_row_[i] < slot) {
                upper_columns_.add(slot_of_row_[i], value);
            } else {
                lower_columns_.add(slot_of_row_[i], value * inverse_pivots_[slot]);
                has_lower_column_.insert(slot);
            }
        });
        lower_columns_.finish_line();
        upper_columns_.finish_line();
    }
    lower_rows_.transpose(lower_columns_, row_count_);
    upper_rows_.transpose(upper_columns_, row_count_);
    first_slots_.reset(row_count_);
    for (int slot = 0; slot < row_count_; ++slot) first_slots_.insert(slot);
}

std::span<const PairEntry> BasisFactors::solve() {
    constexpr double kDense = 0.1;   // From there on, a scan of all slots is the quicker.
    constexpr double kMemory = 0.8;  // The last five solves or so.
    AllIndices all{static_cast<int>(variable_of_slot_.size())};
    const double size = all.size + 1;
    const std::span<const PairEntry> solution =
        density_ > kDense ? solve_on(all) : solve_on(support_);
    support_.clear();
    density_ = kMemory * density_ + (1 - kMemory) * static_cast<double>(solution.size()) / size;
    return solution;
}

template <typename Support>
std::span<const PairEntry> BasisFactors::solve_on(Support& support) {
    Pair* const x = right_.data();
    std::size_t visits = etas_.entries.size();
    support.for_each_in(has_lower_column_, [&](int slot) {
        if (magnitude(x[slot]) > kNoise)
            visits += subtract(lower_columns_[slot], x[slot], x, support);
    });
    for (int update = 0; update < etas_.size(); ++update) {
        Pair sum{};
        for (const auto& [slot, value] : etas_[update]) sum += value * x[slot];
        x[retired_[update]] = Pair{};
        x[row_count_ + update] = sum;
        support.insert(row_count_ + update);
    }
    Entry* spike_end = spike_.data();
    support.for_each([&](int slot) {
        *spike_end = {slot, x[slot][0]};
        spike_end += std::abs(x[slot][0]) > kNoise ? 1 : 0;
    });
    spike_size_ = spike_end - spike_.data();
    PairEntry* end = solution_.data();
    const double* const inverse_pivots = inverse_pivots_.data();
    const int* const variables = variable_of_slot_.data();
    const auto take = [&](int slot) {
        const Pair values = std::exchange(x[slot], Pair{}) * inverse_pivots[slot];
        *end = {variables[slot], values};
        end += std::abs(values[0]) > kNoise ? 1 : 0;
        return values;
    };
    support.drain(slack_count_, [&](int slot) {
        const Pair values = take(slot);
        if (magnitude(values) > kNoise)
            visits += subtract(upper_columns_[slot], values, x, support);
    });
    support.for_each(take);
    operations_ += static_cast<double>(visits + (end - solution_.data()));
    return {solution_.data(), end};
}

/// Leaves its result both in `left_` and in `eta_`.
void BasisFactors::solve_upper_transposed() {
    double* const y = left_.data();
    std::size_t visits = upper_columns_.entries.size() - upper_rows_.entries.size();
    eta_.clear();
    const auto divide = [&](int slot, double value) {
        value *= inverse_pivots_[slot];
        const bool counts = std::abs(value) > kNoise;
        y[slot] = counts ? value : 0;
        if (counts) eta_.push_back({slot, value});
        return counts;
    };
    support_.for_each_in(first_slots_, [&](int slot) {
        if (divide(slot, y[slot])) visits += subtract(upper_rows_[slot], y[slot], y, support_);
    });
    for (int slot = row_count_; slot < upper_columns_.size(); ++slot) {
        double rest = y[slot];
        for (const auto& [other, value] : upper_columns_[slot]) rest -= value * y[other];
        divide(slot, rest);
    }
    operations_ += static_cast<double>(visits);
}

std::span<const Entry> BasisFactors::solve_transposed() {
    solve_upper_transposed();
    double* const y = left_.data();
    std::size_t visits = 0;
    for (int update = etas_.size() - 1; update >= 0; --update) {
        const double value = std::exchange(y[row_count_ + update], 0);
        if (std::abs(value) > kNoise) visits += subtract(etas_[update], -value, y, support_);
    }
    Entry* end = transposed_solution_.data();
    support_.drain(0, [&](int slot) {
        const double value = std::exchange(y[slot], 0);
        if (std::abs(value) <= kNoise) return;
        *end++ = {row_of_slot_[slot], value};
        visits += subtract(lower_rows_[slot], value, y, support_);
    });
    operations_ += static_cast<double>(visits);
    return {transposed_solution_.data(), end};
}

void BasisFactors::replace(int leaving, int entering, double pivot) {
    const int old = std::exchange(slot_of_variable_[leaving], kNone);
    exchanges_.push_back({leaving, entering, inverse_pivots_[old]});
    const double old_pivot = 1 / std::exchange(inverse_pivots_[old], 0);
    for (const auto& [slot, value] : eta_) etas_.add(slot, value * old_pivot);
    for (const auto& [slot, value] : std::span(spike_).first(spike_size_)) {
        if (slot != old) upper_columns_.add(slot, value);
    }
    open_slot(entering, kNone, 1 / (pivot * old_pivot), old);
}

void BasisFactors::undo_last_exchange() {
    const auto [leaving, entering, inverse_pivot] = exchanges_.back();
    exchanges_.pop_back();
    slot_of_variable_[entering] = kNone;
    slot_of_variable_[leaving] = retired_.back();
    inverse_pivots_[retired_.back()] = inverse_pivot;
    for (SparseMatrix* factor : {&etas_, &upper_columns_, &lower_rows_}) factor->pop_line();
    for (std::vector<int>* list : {&retired_, &row_of_slot_, &variable_of_slot_}) list->pop_back();
    inverse_pivots_.pop_back();
}

/// The eta clears the row's entries in the basic columns, and so leaves only its activity. It reads
/// the right side from the new slot itself.
void BasisFactors::append_row(std::span<const Entry> row) {
    for (const auto& [j, entry] : row) {
        if (is_basic(j)) add_to_left_side(j, entry);
    }
    solve_upper_transposed();
    support_.clear();
    for (const auto& [slot, value] : eta_) {
        etas_.add(slot, -value);
        left_[slot] = 0;
    }
    const int slot = static_cast<int>(variable_of_slot_.size());
    etas_.add(slot, 1);
    slot_of_row_.push_back(slot);
    slot_of_variable_.push_back(slot);
    exchanges_.clear();
    open_slot(static_cast<int>(slot_of_variable_.size()) - 1,
              static_cast<int>(slot_of_row_.size()) - 1, -1, slot);
}

/// Ends an update whose eta and column have their entries.
void BasisFactors::open_slot(int variable, int row, double inverse_pivot, int retired) {
    for (SparseMatrix* factor : {&etas_, &upper_columns_, &lower_rows_}) factor->finish_line();
    retired_.push_back(retired);
    row_of_slot_.push_back(row);
    slot_of_variable_[variable] = static_cast<int>(variable_of_slot_.size());
    variable_of_slot_.push_back(variable);
    inverse_pivots_.push_back(inverse_pivot);

    constexpr std::size_t kEntriesPerLine = 8;  // What starting and ending a loop costs.
    cost_of_updates_ +=
        static_cast<double>(etas_.entries.size() + kEntriesPerLine * retired_.size() +
                            upper_columns_.entries.size() - upper_rows_.entries.size());
}

bool BasisFactors::needs_refactorising() const {
    // The values and the reduced costs are computed again too, and a sum's entries are quick.
    constexpr double kCostOfAFreshStart = 2;
    return update_count() >= kMostUpdates ||
           cost_of_updates_ > kCostOfAFreshStart * cost_of_factors_;
}

}  // namespace rltasl::lp
