#include <array>

#include "domain/propagation.hpp"
#include "model/feasibility.hpp"
#include "presolve/reduction.hpp"

namespace rltasl {
namespace {

/// Intervals say little of longer sums, unless a variable has no bound at all.
constexpr int kLongestRow = 2000;

/// Turns linear rows in one variable into bounds, with less rounding than propagation would add.
void absorb_singleton_rows(Reduction& reduction) {
    ExactModel& model = reduction.model;
    const Box box = model.box();
    std::erase_if(model.constraints, [&](const ExactRow& row) {
        if (row.body.variable_terms().size() != 1 || row.body.degree() != 1) return false;
        const Number& coefficient = row.body.terms().back().coefficient;
        if (coefficient.may_be_zero()) return false;
        const double slack = round_up(row.error + rounded(row, box).body.inexactness().doubt);
        const auto solved = [&](double side, double sign) {
            const Number x = (row.net(side) + sign * slack) / coefficient;
            const double far = coefficient > 0 ? sign * kInfinity : -sign * kInfinity;
            return x.is_finite() ? x.enclosure() : Interval{far, far};
        };
        const VariableId j = row.body.terms().back().monomial[0];
        Variable& variable = model.variables[j];
        const Interval range = hull(solved(row.sides.lower, -1), solved(row.sides.upper, 1));
        // A row that contradicts the bounds stays, for propagation to judge in the row's own scale.
        if (narrow(variable, variable.bounds, range) == Tightening::kEmpty) return false;
        if (reduction.proof)
            reduction.proof->root().tighten(*row.fact, std::array{Deduction{j, range}});
        // So does one that the new bounds do not enforce, as when an integer's were rounded.
        return std::ranges::all_of(
            std::array{variable.bounds.lower, variable.bounds.upper}, [&](double x) {
                const double value = (coefficient * x + row.body.constant()).nearest();
                return row.sides.contains(value) || std::abs(value - row.sides.clamp(value)) <=
                                                        kLargestCharge * row.remaining_scale();
            });
    });
}

/// Drops the sides that the box implies, but for rounding. Returns whether none is left.
bool drop_implied_sides(ExactRow& row, const Constraint& rounded_row, const Box& box) {
    if (rounded_row.body.size() == 0) return true;  // Propagation has passed it.
    if (rounded_row.body.size() > kLongestRow) return false;
    const Interval range = rounded_row.body.range(box);
    const double errors = 2 * rounded_row.body.inexactness().absolute;
    const auto holds = [&](double end, double side) {
        constexpr double kRounding = 1e-14;  // Some tens of ulps, as a sum of intervals gathers.
        return end >= side - std::min(kRounding * (1 + std::abs(side)) + errors,
                                      kLargestCharge * row.remaining_scale());
    };
    const bool lower_holds = holds(range.lower, rounded_row.sides.lower);
    const bool upper_holds = holds(-range.upper, -rounded_row.sides.upper);
    if (lower_holds && !row.sides.is_point()) row.sides.lower = -kInfinity;
    if (upper_holds && !row.sides.is_point()) row.sides.upper = kInfinity;
    return lower_holds && upper_holds;
}

}  // namespace

/// Propagates bounds, and drops the rows that they then imply.
bool tighten_bounds(Reduction& reduction) {
    ExactModel& model = reduction.model;
    if (model.constraints.empty() && model.relations.empty()) return false;
    const std::size_t row_count = model.constraints.size();
    absorb_singleton_rows(reduction);
    const bool is_bounded = std::ranges::all_of(model.box().items(), &Interval::is_finite);
    const Model view = rounded(model);
    Propagation propagation(view, is_bounded ? kLongestRow : DomainRows::kAnyLength,
                            Keeping::kProvably, reduction.deadline);
    reduction.is_infeasible |= propagation.run() == Tightening::kEmpty;
    const Box& box = propagation.box();
    if (reduction.proof)
        reduction.proof->note_inferences(model, view, propagation.domain().inferences_since({}));
    if (reduction.is_infeasible) return false;
    // Propagation may then have left rows unread.
    if (reduction.deadline.reached())
        return reduction.adopt(box) || model.constraints.size() < row_count;

    std::vector<ExactRow> kept;
    kept.reserve(model.constraints.size());
    for (std::size_t i = 0; i < model.constraints.size(); ++i) {
        ExactRow& row = model.constraints[i];
        if (!drop_implied_sides(row, view.constraints[i], box)) kept.push_back(std::move(row));
    }
    model.constraints = std::move(kept);
    return reduction.adopt(box) || model.constraints.size() < row_count;
}

}  // namespace rltasl
