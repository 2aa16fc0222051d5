#include "presolve/restatement.hpp"

#include <algorithm>
#include <utility>

#include "proof/lemmas.hpp"
#include "support/tolerances.hpp"

namespace rltasl {

std::vector<FactRef> facts_of(const ExactModel& model) {
    std::vector<FactRef> facts;
    facts.reserve(model.constraints.size());
    for (const ExactRow& row : model.constraints) facts.push_back(row.fact);
    return facts;
}

ExactRange range_of(const ExactRow& row) {
    return ExactRange::of(row.sides) + ExactRange{-row.error, row.error};
}

bool fit(ExactRow& row, const ExactRange& proved, const Box& box, bool is_objective) {
    if (range_of(row).contains(proved)) return true;
    Interval sides = row.sides;
    if (!is_objective && !sides.is_point()) {
        const ExactRange own = exact_range(row.body, box);
        if (own.lower >= sides.lower) sides.lower = -kInfinity;
        if (own.upper <= sides.upper) sides.upper = kInfinity;
    }
    const auto excess = [](const Number& end, double side) {
        return std::isinf(side) ? 0 : (end - side).enclosure().upper;
    };
    const double error = std::max(
        {row.error, excess(proved.upper, sides.upper), excess(-proved.lower, -sides.lower)});
    if (!(error <= row.error + kLargestCharge * row.remaining_scale())) return false;
    row.sides = sides;
    row.error = error;
    return true;
}

Combination as_multiple(const ExactRow& row) {
    if (row.body.degree() == 0) return {};
    const auto& [coefficient, monomial] = row.body.terms().back();
    const Number weight = coefficient / row.fact->body.coefficient(monomial);
    return weight.is_finite() ? Combination{.rows = {{row.fact, weight}}} : Combination{};
}

bool add_dominated_squares(Combination& combination, const ExactRow& row, const Box& box) {
    if (row.body.degree() != 2 || !combination.frame.empty()) return false;
    const ExactPolynomial rest = Evaluation(combination, box).remainder_of(row.body).polynomial;
    const auto diagonal = [&](VariableId j) {
        return row.fact->body.coefficient({j, j}).nearest();
    };
    const std::size_t before = combination.products.size();
    for (const auto& [coefficient, monomial] : rest.terms()) {
        if (monomial.degree() != 2 || monomial[0] == monomial[1]) continue;
        const VariableId x = monomial[0];
        const VariableId y = monomial[1];
        // The dominance is in units that make the old form's diagonal 1.
        const double ratio = std::sqrt(diagonal(y) / diagonal(x));
        if (!std::isnormal(ratio)) continue;
        const Number slope = (coefficient > 0) == (rest.coefficient({x, x}) > 0) ? ratio : -ratio;
        combination.products.push_back(
            {coefficient / (2 * slope), {Factor::square(x + slope * ExactPolynomial(y))}});
    }
    return combination.products.size() > before;
}

bool prove_by_switches(ProofCase& proof, ExactRow& row, const ExactModel& model, Box box) {
    const ExactRange wanted = range_of(row);
    if (wanted.lower.is_finite() == wanted.upper.is_finite()) return false;
    const Number sign = wanted.lower.is_finite() ? 1 : -1;
    const ExactPolynomial q = sign * row.body;
    const Number least = (sign * wanted).lower;
    const ExactPolynomial change = q - sign * row.fact->body;
    const Number slack = exact_range(q, box).lower - least;

    std::vector<std::pair<VariableId, bool>> switches;  // Each with whether the row is off at 1.
    for (const auto& [coefficient, monomial] : change.variable_terms()) {
        if (monomial.degree() != 1 || !model.is_binary(monomial[0])) return false;
        const Number own = q.coefficient(monomial);
        const bool is_a_switch =
            q.coefficient(monomial * monomial).is_zero() && !box[monomial[0]].is_point();
        if (!is_a_switch || !(slack + (own > 0 ? own : -own) >= 0)) return false;
        switches.emplace_back(monomial[0], own > 0);
        box[monomial[0]] = own > 0 ? Interval{0, 0} : Interval{1, 1};
    }
    const Combination old{.rows = {{row.fact, sign}}};
    if (!(Evaluation(old, box).range_of(q).lower >= least)) return false;

    ProofCase contrary = proof.split(q, least);
    const std::int64_t denial = proof.last_fact();
    for (const auto& [b, is_off_at_one] : switches) {
        ProofCase at_zero = contrary.split(b, 1);
        refute(is_off_at_one ? contrary : at_zero, denial, {});
        if (is_off_at_one) {
            contrary.go_on_as(std::move(at_zero));
        } else {
            contrary.close(std::move(at_zero));
        }
    }
    refute(contrary, denial, old);
    proof.close(std::move(contrary));
    row.fact = proof.keep({.rows = {{std::make_shared<const Fact>(Fact{denial}), sign}}},
                          {row.body, wanted});
    return true;
}

}  // namespace rltasl
