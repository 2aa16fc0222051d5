#include <array>

#include "model/feasibility.hpp"
#include "presolve/steps.hpp"
#include "tightening/propagator.hpp"

namespace rltasl {
namespace {

/// Intervals say little of longer sums, unless a variable has no bound at all.
constexpr int kLongestRow = 2000;

bool adopt(ExactModel& model, const Box& box) {
    const bool changed = box != model.box();
    for (const VariableId j : box.ids()) model.variables[j].bounds = box[j];
    return changed;
}

/// Turns linear rows in one variable into bounds, with less rounding than propagation would add.
void absorb_singleton_rows(ExactModel& model) {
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
        Variable& variable = model.variables[row.body.terms().back().monomial[0]];
        const Interval range = hull(solved(row.sides.lower, -1), solved(row.sides.upper, 1));
        // A row that contradicts the bounds stays, for propagation to judge in the row's own scale.
        if (narrow(variable, variable.bounds, range) == Tightening::kEmpty) return false;
        // So does one that the new bounds do not enforce, as when an integer's were rounded.
        return std::ranges::all_of(
            std::array{variable.bounds.lower, variable.bounds.upper}, [&](double x) {
                const double value = (coefficient * x + row.body.constant()).nearest();
                return row.sides.contains(value) || violation(value, row.sides) <= kLargestCharge;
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
        constexpr double kRounding = 1e-14;
        return end >= side - std::min(kRounding * (1 + std::abs(side)) + errors,
                                      kLargestCharge * row.scale());
    };
    const bool lower_holds = holds(range.lower, rounded_row.sides.lower);
    const bool upper_holds = holds(-range.upper, -rounded_row.sides.upper);
    if (lower_holds && !row.sides.is_point()) row.sides.lower = -kInfinity;
    if (upper_holds && !row.sides.is_point()) row.sides.upper = kInfinity;
    return lower_holds && upper_holds;
}

}  // namespace

bool tighten_bounds(Reduction& reduction) {
    ExactModel& model = reduction.model;
    if (model.constraints.empty() && model.ordered_sets.empty()) return false;
    const std::size_t row_count = model.constraints.size();
    absorb_singleton_rows(model);
    Box box = model.box();
    const bool is_bounded = std::ranges::all_of(box.items(), &Interval::is_finite);
    const Model view = rounded(model);
    Propagator propagator(view, is_bounded ? kLongestRow : std::numeric_limits<int>::max());
    reduction.is_infeasible |= propagator.tighten(box, kInfinity) == Tightening::kEmpty;
    if (reduction.is_infeasible) return false;

    std::vector<ExactRow> kept;
    kept.reserve(model.constraints.size());
    for (std::size_t i = 0; i < model.constraints.size(); ++i) {
        ExactRow& row = model.constraints[i];
        if (!drop_implied_sides(row, view.constraints[i], box)) kept.push_back(std::move(row));
    }
    model.constraints = std::move(kept);
    return adopt(model, box) || model.constraints.size() < row_count;
}

bool probe_binaries(Reduction& reduction, const Deadline& deadline) {
    constexpr Work kBudget = 1e5;
    ExactModel& model = reduction.model;
    if (model.constraints.empty() || !model.has_integers()) return false;
    const Model view = rounded(model);
    Propagator propagator(view, 50);
    Box box = model.box();
    Work copying = 0;
    for (const VariableId b : box.ids()) {
        if (propagator.work() + copying > kBudget || deadline.reached()) break;
        if (!model.is_binary(b) || box[b].is_point() || !reduction.is_removable(b)) continue;
        copying += 0.005 * box.size();
        std::vector<Box> cases;
        for (const double value : {0.0, 1.0}) {
            Box trial = box;
            trial[b] = {value, value};
            if (propagator.tighten(trial, kInfinity, std::array{b}) == Tightening::kDone) {
                cases.push_back(std::move(trial));
            }
        }
        if (cases.empty()) {
            reduction.is_infeasible = true;
            return false;
        }
        for (const VariableId j : box.ids()) box[j] = hull(cases.front()[j], cases.back()[j]);
    }
    return adopt(model, box);
}

bool tighten_coefficients(Reduction& reduction) {
    ExactModel& model = reduction.model;
    if (!model.has_integers()) return false;
    const Box box = model.box();
    const auto occurrences = find_occurrences(model);
    bool changed = false;
    const auto is_switch = [&](const ExactTerm& term) {
        return term.monomial.degree() == 1 && model.is_binary(term.monomial[0]) &&
               !box[term.monomial[0]].is_point() &&
               occurrences[term.monomial[0]].highest_power == 1;
    };
    for (ExactRow& row : model.constraints) {
        if (std::isinf(row.sides.lower) == std::isinf(row.sides.upper)) continue;
        if (std::ranges::none_of(row.body.terms(), is_switch)) continue;
        // Read as body ≤ side, the row can be exceeded by at most `excess`. A binary whose
        // coefficient is larger switches the row off, and needs no more than that to do so.
        const Constraint view = rounded(row, box);
        const double sign = std::isinf(row.sides.lower) ? 1 : -1;
        const Interval side =
            (sign * row.net(sign > 0 ? row.sides.upper : row.sides.lower)).enclosure();
        const double excess = (sign * IntervalSum(view.body).range(box) - side).upper;
        if (!(excess > 1e-6)) continue;
        std::vector<ExactTerm> changes;
        for (const ExactTerm& term : row.body.terms()) {
            const double coefficient = term.coefficient.nearest();
            if (!is_switch(term) || std::abs(coefficient) <= excess * 1.001) continue;
            const Number surplus = term.coefficient - std::copysign(excess, coefficient);
            changes.push_back({-surplus, term.monomial});
            if (sign * coefficient > 0) changes.push_back({surplus, {}});
        }
        if (changes.empty()) continue;
        row.body = row.body + ExactPolynomial(std::move(changes));
        changed = true;
    }
    return changed;
}

}  // namespace rltasl
