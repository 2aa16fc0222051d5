#include "heuristics/ray_proofs.hpp"

#include <algorithm>
#include <map>

#include "model/relation.hpp"

namespace rltasl {
namespace {

double sign_of(const Number& number) { return number > 0 ? 1 : number < 0 ? -1 : 0; }

/// The ranges on a box of the coefficients of t, t², …, that are not zero.
struct Growth {
    Interval range{0, 0};
    double doubt = 0;
};

std::map<int, Growth> growth_of(const ExactPolynomial& polynomial, const Substitution& moved,
                                VariableId t, const Box& box) {
    std::map<int, Growth> powers;
    if (!is_affected(polynomial, moved)) return powers;
    const ExactPolynomial expanded = substituted(polynomial, moved);
    for (const auto& [coefficient, monomial] : expanded.terms()) {
        if (monomial.exponent(t) == 0) continue;
        Growth& growth = powers[monomial.exponent(t)];
        const Interval range = monomial.range(box);
        growth.range =
            growth.range + (coefficient.is_finite() ? coefficient.enclosure() * range : Interval{});
        growth.doubt += 2 * coefficient.doubt() * std::abs(range.clamp(0));
    }
    return powers;
}

/// Whether a polynomial in the parameter ends up within the range.
bool ends_within(const ExactPolynomial& path, Interval range) {
    if (path.degree() == 0) {
        const Number value = path.constant();
        return value.is_finite() && value >= range.lower && value <= range.upper;
    }
    const Number& leading = path.terms().back().coefficient;
    return leading.is_finite() && is_open_towards(range, sign_of(leading)) &&
           (!leading.may_be_zero() || range == Interval{});
}

}  // namespace

bool is_open_towards(Interval range, double move) {
    return move == 0 || (move > 0 && range.upper == kInfinity) ||
           (move < 0 && range.lower == -kInfinity);
}

bool is_ray_from_anywhere(const ExactModel& model, const Direction& direction) {
    Box box = model.box();
    const VariableId t = box.push_back({1, 1});
    IndexedVector<VariableId, ExactPolynomial> lines(box.size());
    Substitution moved(box.size(), nullptr);
    for (const VariableId j : direction.ids()) {
        if (direction[j].is_zero()) continue;
        if (!direction[j].is_finite() || !is_open_towards(box[j], sign_of(direction[j])))
            return false;
        lines[j] = ExactPolynomial(j) + direction[j] * ExactPolynomial(t);
        moved[j] = &lines[j];
    }
    for (const Relation& relation : model.relations) {
        if (std::ranges::any_of(relation.members,
                                [&](VariableId j) { return moved[j] != nullptr; })) {
            return false;
        }
    }
    const std::map<int, Growth> objective = growth_of(model.objective.body, moved, t, box);
    if (objective.empty()) return false;
    const Growth& leading = objective.rbegin()->second;
    if (!(leading.range.upper < -leading.doubt)) return false;
    // The direction is rational, so some multiple of it keeps integers whole.
    return std::ranges::all_of(model.constraints, [&](const ExactRow& row) {
        return std::ranges::all_of(growth_of(row.body, moved, t, box), [&](const auto& power) {
            const Interval range = power.second.range;
            return is_open_towards(row.sides, range.lower) &&
                   is_open_towards(row.sides, range.upper);
        });
    });
}

bool is_unbounded_curve(const ExactModel& model, Curve curve) {
    for (const ExactDefinition& definition : model.definitions) {
        if (definition.function || definition.divisor) return false;  // It is no polynomial in t.
        curve[definition.variable] = along(definition.value, curve);
    }
    const auto is_whole = [](const ExactTerm& term) { return term.coefficient.is_whole(); };
    for (const VariableId j : curve.ids()) {
        const Variable& variable = model.variables[j];
        if (!ends_within(curve[j], variable.bounds)) return false;
        if (variable.is_integer && !std::ranges::all_of(curve[j].terms(), is_whole)) return false;
    }
    const auto relation_holds = [&](const Relation& relation) {
        return relation.handler->holds_with_zeros(
            relation.members, [&](VariableId j) { return curve[j].size() == 0; });
    };
    const auto row_holds = [&](const ExactRow& row) {
        return ends_within(along(row.body, curve), row.sides);
    };
    const ExactPolynomial objective = along(model.objective.body, curve);
    const Interval better =
        model.sense == Sense::kMinimise ? Interval{-kInfinity, 0} : Interval{0, kInfinity};
    return objective.degree() > 0 && ends_within(objective, better) &&
           std::ranges::all_of(model.relations, relation_holds) &&
           std::ranges::all_of(model.constraints, row_holds);
}

}  // namespace rltasl
