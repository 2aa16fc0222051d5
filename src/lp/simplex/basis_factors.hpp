#pragma once

#include <vector>

#include "lp/simplex/index_set.hpp"
#include "lp/simplex/pivot_order.hpp"

namespace rltasl::lp {

/// Two numbers that go through the same arithmetic. A sparse solve spends its time on indices and
/// branches, so a second right side comes almost free.
using Pair = double __attribute__((vector_size(2 * sizeof(double))));

struct PairEntry {
    int variable;
    Pair values;
};

/// The LU factors of a basis of [A −I], with the updates of Forrest and Tomlin (1972). Variable j
/// is column j of A, and the activity of row i comes i places after the columns.
///
/// Each pivot has a slot, and both factors are triangular in the order of the slots. An update
/// retires one slot and opens a new one at the end. The retired one gets the inverse pivot 0, which
/// wipes out whatever reaches it, so that no entry is ever deleted, and an update can be undone.
class BasisFactors {
  public:
    /// Factorises the basis of `basic_columns` and of the rows that are not in `tight_rows`. If
    /// that is singular, or the deadline comes first, it leaves out some columns and takes in some
    /// rows.
    void factorise(const SparseMatrix& rows, const SparseMatrix& columns,
                   std::span<const int> tight_rows, std::span<const int> basic_columns,
                   const Deadline& deadline = {});

    [[nodiscard]] bool is_basic(int variable) const { return slot_of_variable_[variable] != kNone; }

    /// Solves B·x = b, where b is what has been added since the last solve. The result has the
    /// variables whose first number is not 0, and lasts until the next solve.
    void add_to_right_side(int row, Pair values) {
        right_[slot_of_row_[row]] += values;
        support_.insert(slot_of_row_[row]);
    }
    [[nodiscard]] std::span<const PairEntry> solve();

    /// Solves yᵀB = c likewise. The result is by row.
    void add_to_left_side(int variable, double value) {
        left_[slot_of_variable_[variable]] += value;
        support_.insert(slot_of_variable_[variable]);
    }
    [[nodiscard]] std::span<const Entry> solve_transposed();

    /// The last transposed solve must have been for the unit vector of `leaving`. The last solve
    /// must have had the column of `entering` first in its pairs, and given `pivot` for `leaving`.
    void replace(int leaving, int entering, double pivot);

    /// Takes in the next row of A with its activity basic, as one update.
    void append_row(std::span<const Entry> row);

    /// A `replace` that can be undone.
    struct Exchange {
        int leaving;
        int entering;
        double inverse_pivot;  ///< Of the slot that it has retired.
    };

    /// Those since the last factorisation or new row.
    [[nodiscard]] const std::vector<Exchange>& exchanges() const { return exchanges_; }
    void undo_last_exchange();

    [[nodiscard]] int update_count() const { return etas_.size(); }
    [[nodiscard]] int updates_left() const { return kMostUpdates - update_count(); }

    /// Whether the updates have slowed the solves by as much as new factors would cost.
    [[nodiscard]] bool needs_refactorising() const;

    /// All so far, in entries visited.
    [[nodiscard]] double operations() const { return operations_; }

  private:
    static constexpr int kNone = -1;

    /// The solves stop at smaller numbers: a hundred roundings of an entry of the scaled matrix.
    static constexpr double kNoise = 1e-14;

    /// Rounding errors grow with each update, and in a small basis new factors are cheap.
    static constexpr int kMostUpdates = 250;

    void assign_slots(int column_count);
    void write_factors(const SparseMatrix& columns);
    template <typename Support>
    [[nodiscard]] std::span<const PairEntry> solve_on(Support& support);
    void solve_upper_transposed();
    void open_slot(int variable, int row, double inverse_pivot, int retired);

    PivotOrder order_;
    int row_count_ = 0;
    int slack_count_ = 0;  ///< Of the first slots, which have no entries in either factor.
    double density_ = 0;   ///< Of the recent solutions.
    std::vector<int> slot_of_row_;
    std::vector<int> row_of_slot_;
    std::vector<int> slot_of_variable_;
    std::vector<int> variable_of_slot_;
    std::vector<double> inverse_pivots_;

    // All by slot, and without the diagonal.
    SparseMatrix lower_columns_;
    SparseMatrix lower_rows_;
    IndexSet has_lower_column_;
    SparseMatrix upper_columns_;  ///< With those of the updates.
    SparseMatrix upper_rows_;     ///< Without them.
    IndexSet first_slots_;        ///< Those before the updates.
    SparseMatrix etas_;           ///< For each update, the sum of rows that makes its slot's row.
    std::vector<int> retired_;    ///< For each update.
    std::vector<Exchange> exchanges_;

    std::vector<Pair> right_;
    std::vector<double> left_;
    IndexSet support_;
    std::vector<PairEntry> solution_;
    std::vector<Entry> transposed_solution_;
    std::vector<Entry> spike_;  ///< The last solve before U, and the last transposed one after U.
    std::vector<Entry> eta_;
    std::size_t spike_size_ = 0;

    double operations_ = 0;
    double cost_of_factors_ = 0;
    double cost_of_updates_ = 0;
};

}  // namespace rltasl::lp
