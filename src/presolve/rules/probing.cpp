#include <array>
#include <utility>

#include "domain/implications.hpp"
#include "presolve/reduction.hpp"

namespace rltasl {
namespace {

class Prober {
  public:
    explicit Prober(Reduction& reduction)
        : model_(reduction.model),
          view_(rounded(model_)),
          propagation_(view_, kMostProbedProducts),
          occurrences_(find_occurrences(model_)),
          is_tied_(box().size(), false) {}

    /// Returns false if neither value is possible.
    [[nodiscard]] bool probe(VariableId b) {
        const std::array cases{propagation_.probe(b, 0), propagation_.probe(b, 1)};
        if (cases[0].is_empty && cases[1].is_empty) return false;
        if (cases[0].is_empty || cases[1].is_empty) {
            for (const auto& [j, range] : cases[cases[0].is_empty ? 1 : 0].ranges) keep(j, range);
            return true;
        }
        for (const auto& [j, range] : cases[0].ranges) {
            const Interval* const other = cases[1].range_of(j);
            if (other == nullptr) continue;
            keep(j, hull(range, *other));
            if (j > b && range.is_point() && other->is_point())
                tie(j, b, range.lower, other->lower);
        }
        if (occurrences_[b].highest_power == 1) {
            for (const int value : {0, 1}) close_slacks(b, value, cases[value]);
        }
        return true;
    }

    [[nodiscard]] const Box& box() const { return propagation_.box(); }
    [[nodiscard]] bool has_changed_rows() const { return has_changed_rows_; }
    [[nodiscard]] Work work() const { return work_ + propagation_.work(); }

  private:
    /// A probe's ranges lie within the domain's, so none leaves it empty.
    void keep(VariableId j, Interval range) {
        static_cast<void>(propagation_.domain().intersect(j, range, {Reason::kProbing}));
    }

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
    void close_slacks(VariableId b, int value, const Probe& probe) {
        constexpr double kLeastShare = 1e-3;  // Of the coefficient, so that rounding never counts.
        constexpr double kLeastCoefficient = 1e-6;  // A smaller one is lost in the tolerances.
        constexpr int kLongestRow = 50;  // Each of a long row's binaries would visit all of it.
        constexpr Work kWorkPerTerm = 0.1;
        const Excursion excursion(propagation_.domain());
        for (const auto& [j, range] : probe.ranges) keep(j, range);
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
            const double slack = (sign * (Interval{side, side} - row.body.range(box()))).lower;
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
    }

    ExactModel& model_;
    Model view_;
    Propagation propagation_;
    IndexedVector<VariableId, Occurrences> occurrences_;
    IndexedVector<VariableId, bool> is_tied_;
    bool has_changed_rows_ = false;
    Work work_ = 0;
};

}  // namespace

/// Tries each binary at 0 and at 1. It keeps the bounds that both cases imply, ties the integers
/// that follow it, and shrinks the binary's big-M coefficients to what each case needs.
bool probe_binaries(Reduction& reduction) {
    const ExactModel& model = reduction.model;
    if (model.constraints.empty() || !model.has_integers()) return false;
    Prober prober(reduction);
    for (const VariableId b : model.variables.ids()) {
        if (prober.work() > kProbingBudget || reduction.deadline.reached()) break;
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
