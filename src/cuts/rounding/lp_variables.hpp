#pragma once

#include <vector>

#include "cuts/separator.hpp"

namespace rltasl {

struct LpVariable {
    Interval range;
    double value = 0;
    bool is_integer = false;  ///< Then the finite ends of its range are whole.
    double length = 1;        ///< Of its gradient with respect to the columns.

    /// From the value to the nearer end.
    [[nodiscard]] double distance() const {
        return std::max(0.0, std::min(value - range.lower, range.upper - value));
    }
};

/// The columns of a solved LP, and after them the activity of each row. Every sum of rows is then
/// an equation, and an inequality's slack needs no case of its own.
class LpVariables {
  public:
    /// Both must outlive this.
    LpVariables(const LiftedModel& lifted, const LpView& lp);

    [[nodiscard]] const LpView& lp() const { return lp_; }
    [[nodiscard]] const lp::Rows& rows() const { return lp_.problem.rows; }
    [[nodiscard]] int column_count() const { return lp_.problem.column_count(); }
    [[nodiscard]] int size() const { return static_cast<int>(variables_.size()); }
    [[nodiscard]] int of_row(int i) const { return column_count() + i; }
    [[nodiscard]] const LpVariable& operator[](int v) const { return variables_[v]; }

  private:
    [[nodiscard]] LpVariable activity_of(int i) const;

    const LpView& lp_;
    std::vector<LpVariable> variables_;
};

/// A dense vector that knows where it has been written, and so is quick to clear.
template <typename Real>
class SparseSum {
  public:
    explicit SparseSum(int size) : values_(size), is_listed_(size) {}

    void add(int v, const Real& value) {
        if (!is_listed_[v]) support_.push_back(v);
        is_listed_[v] = true;
        values_[v] = values_[v] + value;
    }

    void clear() {
        for (const int v : support_) {
            values_[v] = {};
            is_listed_[v] = false;
        }
        support_.clear();
    }

    [[nodiscard]] const std::vector<int>& support() const { return support_; }
    [[nodiscard]] const Real& operator[](int v) const { return values_[v]; }

  private:
    std::vector<Real> values_;
    std::vector<char> is_listed_;
    std::vector<int> support_;
};

/// A weighted sum of the equations a·x − activity = 0, in plain double.
class RowSum : public SparseSum<double> {
  public:
    explicit RowSum(const LpVariables& variables)
        : SparseSum(variables.size()), variables_(variables) {}

    void add_row(int i, double weight) {
        const lp::Rows& rows = variables_.rows();
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
            add(rows.columns[k], weight * rows.values[k]);
        }
        add(variables_.of_row(i), -weight);
    }

  private:
    const LpVariables& variables_;
};

}  // namespace rltasl
