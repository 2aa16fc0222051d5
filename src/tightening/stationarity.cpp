#include "tightening/stationarity.hpp"

#include <algorithm>
#include <utility>

namespace rltasl {

Stationarity::Stationarity(const Model& model) : model_(model) {
    // On an unbounded box there may be no minimum for the conditions to hold at.
    if (!std::ranges::all_of(model.box().items(), &Interval::is_finite)) return;
    IndexedVector<VariableId, bool> is_free(model.variables.size(), true);
    for (const Constraint& row : model.constraints) {
        for (const Term& term : row.body.terms()) {
            for (const VariableId j : term.monomial) is_free[j] = false;
        }
    }
    for (const SpecialOrderedSet& set : model.ordered_sets) {
        for (const VariableId j : set.members) is_free[j] = false;
    }
    IndexedVector<VariableId, std::vector<Term>> derivatives(model.variables.size());
    for (const Term& term : model.objective.terms()) {
        term.monomial.for_each_power([&](VariableId j, int exponent) {
            // An integer moves by whole steps, which the derivative describes only if it is
            // constant.
            if (exponent > 1 && model.variables[j].is_integer) is_free[j] = false;
            if (is_free[j]) {
                derivatives[j].push_back({exponent * term.coefficient, term.monomial.without(j)});
            }
        });
    }
    for (const VariableId j : is_free.ids()) {
        // The blur of an IntervalSum covers the rounding of the coefficients.
        if (is_free[j]) slopes_.push_back({j, IntervalSum(Polynomial(std::move(derivatives[j])))});
    }
}

Tightening Stationarity::tighten(Box& box) {
    for (auto& [j, derivative] : slopes_) {
        const Interval whole = model_.variables[j].bounds;
        const Interval slope = derivative.range(box);
        deductions_.clear();
        if (slope.lower > 0) deductions_.push_back({j, {whole.lower, whole.lower}});
        if (slope.upper < 0) deductions_.push_back({j, {whole.upper, whole.upper}});
        const Interval allowed{box[j].upper < whole.upper ? 0 : -kInfinity,
                               box[j].lower > whole.lower ? 0 : kInfinity};
        if (intersection(allowed, slope) != slope &&
            !derivative.deduce(box, allowed, deductions_)) {
            return Tightening::kEmpty;
        }
        for (const auto& [variable, range] : deductions_) {
            if (narrow(model_.variables[variable], box[variable], range) == Tightening::kEmpty) {
                return Tightening::kEmpty;
            }
        }
    }
    return Tightening::kDone;
}

}  // namespace rltasl
