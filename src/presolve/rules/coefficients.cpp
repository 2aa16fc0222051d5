#include <algorithm>
#include <utility>
#include "domain/interval_sum.hpp"
#include "presolve/reduction.hpp"

namespace rltasl {

/// Shrinks big-M coefficients of binaries to what the bounds need.
bool tighten_coefficients(Reduction& reduction) {
    constexpr double kLeastExcess = 1e-6;  // A smaller coefficient would be lost in the tolerances.
    constexpr double kLeastRatio = 1.001;  // So that rounding alone never counts as a change.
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
        if (!(excess > kLeastExcess)) continue;
        std::vector<ExactTerm> changes;
        for (const ExactTerm& term : row.body.terms()) {
            const double coefficient = term.coefficient.nearest();
            if (!is_switch(term) || std::abs(coefficient) <= excess * kLeastRatio) continue;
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
