#include <array>
#include <utility>

#include "presolve/reduction.hpp"
#include "propagation/fbbt.hpp"

namespace rltasl {
namespace {

class Prober {
  public:
    explicit Prober(Reduction& reduction)
        : model_(reduction.model),
          view_(rounded(model_)),
          fbbt_(view_, kMostProducts),
          box_(model_.box()),
          occurrences_(find_occurrences(model_)),
          is_tied_(box_.size(), false) {}

    /// Returns false if neither value is possible.
    [[nodiscard]] bool probe(VariableId b) {
        const std::array cases{fbbt_.probe(box_, b, 0), fbbt_.probe(box_, b, 1)};
        if (!cases[0] && !cases[1]) return false;
        if (!cases[0] || !cases[1]) {
            for (const auto& [j, range] : cases[0] ? *cases[0] : *cases[1]) box_[j] = range;
            return true;
        }
        for (const auto& [j, range] : *cases[0]) {
            const auto other = std::ranges::lower_bound(*cases[1], j, {}, &Deduction::variable);
            if (other == cases[1]->end() || other->variable != j) continue;
            box_[j] = hull(range, other->range);
            if (j > b && range.is_point() && other->range.is_point())
                tie(j, b, range.lower, other->range.lower);
        }
        if (occurrences_[b].highest_power == 1) {
            for (const int value : {0, 1}) close_slacks(b, value, *cases[value]);
        }
        return true;
    }

    [[nodiscard]] const Box& box() const { return box_; }
    [[nodiscard]] bool has_changed_rows() const { return has_changed_rows_; }
    [[nodiscard]] Work work() const { return work_ + fbbt_.work(); }

  private:
    /// A row with more is slow to propagate, and says little.
    static constexpr int kMostProducts = 50;

    /// States that an integer follows b, for aggregation to remove it.
    void tie(VariableId j, VariableId b, double at_zero, double at_one) {
        const bool would_expand = occurrences_[j].in_product && at_zero != 0;
        if (!model_.variables[j].is_integer || std::abs(at_one - at_zero) != 1 || would_expand ||
            is_tied_[j])
            return;
        is_tied_[j] = true;
        model_.constraints.push_back(
            {j - Number(at_one - at_zero) * ExactPolynomial(b), {at_zero, at_zero}});
        has_changed_rows_ = true;
    }

    /// An inequality that has slack whenever b has `value` can give that up through b's
    /// coefficient. The new row implies the old, and every feasible point meets it.
    void close_slacks(VariableId b, int value, std::vector<Deduction> ranges) {
        constexpr double kLeastShare = 1e-3;  // Of the coefficient, so that rounding never counts.
        constexpr double kLeastCoefficient = 1e-6;  // A smaller one is lost in the tolerances.
        constexpr int kLongestRow = 50;  // Each of a long row's binaries would visit all of it.
        constexpr Work kWorkPerTerm = 0.1;
        for (Deduction& other : ranges) std::swap(box_[other.variable], other.range);
        for (const int i : occurrences_[b].rows) {
            ExactRow& row = model_.constraints[i];
            const double old = row.body.coefficient({b}).nearest();
            if (std::isinf(row.sides.lower) == std::isinf(row.sides.upper) || old == 0 ||
                row.body.size() > kLongestRow) {
                continue;
            }
            work_ += kWorkPerTerm * row.body.size();
            const double sign = std::isinf(row.sides.lower) ? 1 : -1;
            const double side = sign > 0 ? row.sides.upper : row.sides.lower;
            const double slack = (sign * (Interval{side, side} - row.body.range(box_))).lower;
            // Only in the case that switches the row off, and no further than to drop b.
            if ((sign * old > 0) == (value == 1) || !(slack > kLeastShare * std::abs(old)))
                continue;
            const Number size = Number(old > 0 ? 1 : -1) * row.body.coefficient({b});
            const double left = (size - slack).enclosure().upper;
            const bool drops = left <= kLargestCharge * row.remaining_scale();
            if (!drops && left < kLeastCoefficient) continue;
            const ExactPolynomial is_case =
                value == 1 ? ExactPolynomial(b) : Number(1) - ExactPolynomial(b);
            row.body = row.body + Number(sign) * (drops ? size : Number(slack)) * is_case;
            if (drops && left > 0) row.error = round_up(row.error + left);
            has_changed_rows_ = true;
        }
        for (Deduction& other : ranges) std::swap(box_[other.variable], other.range);
    }

    ExactModel& model_;
    Model view_;
    Fbbt fbbt_;
    Box box_;
    IndexedVector<VariableId, Occurrences> occurrences_;
    IndexedVector<VariableId, bool> is_tied_;
    bool has_changed_rows_ = false;
    Work work_ = 0;
};

}  // namespace

/// Tries each binary at 0 and at 1. It keeps the bounds that both cases imply, ties the integers
/// that follow it, and shrinks the binary's big-M coefficients to what each case needs.
bool probe_binaries(Reduction& reduction) {
    constexpr Work kBudget = 1e5;  // A tenth of a second.
    const ExactModel& model = reduction.model;
    if (!reduction.plan.propagates || model.constraints.empty() || !model.has_integers())
        return false;
    Prober prober(reduction);
    for (const VariableId b : model.variables.ids()) {
        if (prober.work() > kBudget || reduction.deadline.reached()) break;
        if (!model.is_binary(b) || prober.box()[b].is_point() || !reduction.is_removable(b))
            continue;
        if (!prober.probe(b)) {
            reduction.is_infeasible = true;
            return false;
        }
    }
    return reduction.adopt(prober.box()) || prober.has_changed_rows();
}

}  // namespace rltasl
