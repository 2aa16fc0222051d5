#include <algorithm>

#include "cuts/rounding/mir_search.hpp"
#include "support/tolerances.hpp"

namespace rltasl {
namespace {

/// One round's walks through the LP. Each starts at a row, and adds others to cancel continuous
/// columns that are far from their bounds, as those would spoil a rounding.
class Walks {
  public:
    Walks(const LpVariables& variables, MirSearch& search)
        : variables_(variables),
          search_(search),
          links_(variables.column_count()),
          variable_bounds_(variables.column_count()),
          sum_(variables),
          bounded_(variables) {
        const lp::Rows& rows = variables.rows();
        for (int i = 0; i < rows.size(); ++i) {
            if (note_variable_bound(i) || !is_usable(i)) continue;
            starts_.push_back(i);
            for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
                if (!variables[rows.columns[k]].is_integer) {
                    links_[rows.columns[k]].push_back({i, rows.values[k]});
                }
            }
        }
    }

    [[nodiscard]] const std::vector<int>& starts() const { return starts_; }

    void walk_from(int i) {
        constexpr int kMostRows = 6;  // As Marchand and Wolsey recommend.
        sum_.clear();
        sum_.add_row(i, 1);
        for (int count = 1; !search_.round(with_variable_bounds()); ++count) {
            if (count == kMostRows || !cancel_a_column(i + count)) return;
        }
    }

  private:
    static constexpr int kNone = -1;

    /// A row that holds a column.
    struct Link {
        int row = kNone;
        double coefficient = 0;
    };

    [[nodiscard]] double slack_of(int i) const {
        return variables_[variables_.of_row(i)].distance();
    }

    [[nodiscard]] bool is_usable(int i) const {
        constexpr int kLongestRow = 500;  // The cuts of a longer one are too dense to keep.
        constexpr double kTight = 1e-6;   // A row's slack weakens every cut that is made from it.
        const lp::Rows& rows = variables_.rows();
        return rows.starts[i + 1] - rows.starts[i] <= kLongestRow &&
               slack_of(i) <= kTight * variables_[variables_.of_row(i)].length;
    }

    /// A row such as x ≤ u·b takes the place of x's own bound, if it is at least as near.
    bool note_variable_bound(int i) {
        const lp::Rows& rows = variables_.rows();
        if (rows.starts[i + 1] - rows.starts[i] != 2) return false;
        int own = rows.starts[i];
        int other = own + 1;
        if (variables_[rows.columns[own]].is_integer) std::swap(own, other);
        const int j = rows.columns[own];
        const LpVariable& partner = variables_[rows.columns[other]];
        if (variables_[j].is_integer || !partner.is_integer) return false;
        const double distance = slack_of(i) / std::abs(rows.values[own]);
        const double tie = partner.value > kIntegrality ? kIntegrality : -kIntegrality;
        if (distance < distance_of(j) + tie) variable_bounds_[j] = {i, rows.values[own]};
        return true;
    }

    [[nodiscard]] double distance_of(int j) const {
        const auto [row, coefficient] = variable_bounds_[j];
        return row == kNone ? variables_[j].distance() : slack_of(row) / std::abs(coefficient);
    }

    [[nodiscard]] const RowSum& with_variable_bounds() {
        bounded_.clear();
        for (const int v : sum_.support()) {
            bounded_.add(v, sum_[v]);
            if (v >= variables_.column_count() || sum_[v] == 0) continue;
            const auto [row, coefficient] = variable_bounds_[v];
            if (row != kNone) bounded_.add_row(row, -sum_[v] / coefficient);
        }
        return bounded_;
    }

    /// `turn` varies the choice among the rows that would do.
    bool cancel_a_column(int turn) {
        constexpr Interval kWeights{1e-4, 1e4};  // SCIP's limit on the spread of a sum's weights.
        double largest = kIntegrality;
        std::pair<int, double> best{kNone, 0};
        for (const int j : sum_.support()) {
            if (j >= variables_.column_count() || links_[j].empty()) continue;
            const double harm = std::abs(sum_[j]) * distance_of(j);
            for (std::size_t k = 0; harm > largest && k < links_[j].size(); ++k) {
                const auto [row, coefficient] = links_[j][(k + turn) % links_[j].size()];
                const double weight = -sum_[j] / coefficient;
                if (sum_[variables_.of_row(row)] != 0 || !kWeights.contains(std::abs(weight)))
                    continue;
                largest = harm;
                best = {row, weight};
            }
        }
        if (best.first != kNone) sum_.add_row(best.first, best.second);
        return best.first != kNone;
    }

    const LpVariables& variables_;
    MirSearch& search_;
    std::vector<int> starts_;
    std::vector<std::vector<Link>> links_;
    std::vector<Link> variable_bounds_;
    RowSum sum_;
    RowSum bounded_;
};

/// Mixed-integer rounding of sums of a few rows. With variable bounds, that includes the usual flow
/// covers and knapsack covers.
class AggregationSeparator final : public Separator {
  public:
    explicit AggregationSeparator(const LiftedModel& lifted) : lifted_(lifted) {}

    [[nodiscard]] Timing timing() const override { return Timing::kForIntegers; }
    [[nodiscard]] Work work() const override { return work_; }

    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) override {
        constexpr Work kMostWork = 2e4;  // In a round. The next one goes on where this stops.
        const LpVariables variables(lifted_, request.lp);
        MirSearch search(lifted_, variables, request);
        Walks walks(variables, search);
        const std::vector<int>& starts = walks.starts();
        for (std::size_t k = 0; k < starts.size() && search.work() < kMostWork; ++k) {
            walks.walk_from(starts[next_++ % starts.size()]);
        }
        search.hand_over(cuts);
        work_ += search.work();
    }

  private:
    const LiftedModel& lifted_;
    std::size_t next_ = 0;
    Work work_ = 0;
};

}  // namespace

std::unique_ptr<Separator> make_aggregation_separator(const LiftedModel& lifted,
                                                      const RelaxationPlan& plan) {
    if (plan.solves_milps || !lifted.model.has_integers()) return nullptr;
    return std::make_unique<AggregationSeparator>(lifted);
}

}  // namespace rltasl
