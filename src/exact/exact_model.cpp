#include "exact/exact_model.hpp"

#include <algorithm>
#include <utility>

#include "model/feasibility.hpp"
#include "relations/ordered_set.hpp"
#include "support/assertion.hpp"

namespace rltasl {
namespace {

/// The doubt of a coefficient counts for values up to this. Beyond, a model cannot mean its data
/// to cancel: double would not hold the result to the default `feastol`.
constexpr double kLargestDoubtedValue = 1e6;

/// Doubt that widened a row by more than the default `feastol` would let in no acceptable point.
constexpr double kLargestDoubt = 1e-6;

/// The doubt that the blur of the number itself does not cover, because larger terms cancelled.
double excess_doubt(const Number& number) {
    return std::max(0.0, 2 * number.doubt() - kDataBlur * std::abs(number.nearest()));
}

Polynomial rounded_terms(std::span<const ExactTerm> exact, const Box& box, Inexactness error,
                         double largest_doubt) {
    std::vector<Term> terms;
    terms.reserve(exact.size());
    for (const auto& [coefficient, monomial] : exact) {
        if (const double doubt = excess_doubt(coefficient); doubt > 0) {
            error.doubt += doubt * std::min(monomial.range(box).magnitude(), kLargestDoubtedValue);
        }
        if (!coefficient.is_double() && !std::isnormal(coefficient.nearest())) {
            error.absolute += (coefficient.enclosure() * monomial.range(box)).magnitude();
            continue;
        }
        if (!coefficient.is_double()) error.relative = kEpsilon;
        terms.push_back({coefficient.nearest(), monomial});
    }
    error.doubt = std::min(error.doubt, largest_doubt);
    return {std::move(terms), error};
}

Polynomial nearest_terms(const ExactPolynomial& polynomial) {
    std::vector<Term> terms;
    terms.reserve(polynomial.size());
    for (const auto& [coefficient, monomial] : polynomial.terms()) {
        terms.push_back({coefficient.nearest(), monomial});
    }
    return Polynomial(std::move(terms));
}

}  // namespace

double ExactRow::scale() const {
    const double smaller = std::min(std::abs(sides.lower), std::abs(sides.upper));
    return std::isinf(smaller) ? 1 : std::max(1.0, smaller);
}

double ExactRow::remaining_scale() const {
    const double constant = body.constant().nearest();
    const double side =
        std::min({scale(), std::abs(sides.lower - constant), std::abs(sides.upper - constant)});
    if (side <= 1) return 1;
    Interval sizes{kInfinity, 0};
    for (const ExactTerm& term : body.variable_terms()) {
        const double size = std::abs(term.coefficient.nearest());
        sizes = hull(sizes, {size, size});
    }
    return sizes.is_empty() ? side : std::max(1.0, side * sizes.lower / sizes.upper);
}

ExactModel::ExactModel(const Model& model)
    : variables(model.variables),
      sense(model.sense),
      objective{.body = ExactPolynomial(model.objective)},
      relations(model.relations) {
    for (const SpecialOrderedSet& set : model.ordered_sets) relations.push_back(relation_of(set));
    constraints.reserve(model.constraints.size());
    for (const auto& [body, sides, name] : model.constraints) {
        constraints.push_back({ExactPolynomial(body), sides, name});
    }
    for (const auto& [variable, value] : model.definitions) {
        definitions.push_back({variable, ExactPolynomial(value)});
    }
}

Box ExactModel::box() const {
    Box box(variables.size());
    for (const VariableId j : box.ids()) box[j] = variables[j].bounds;
    return box;
}

bool ExactModel::has_integers() const {
    return std::ranges::any_of(variables.items(), &Variable::is_integer);
}

bool ExactModel::is_binary(VariableId variable) const {
    const Variable& v = variables[variable];
    return v.is_integer && v.bounds.lower >= 0 && v.bounds.upper <= 1;
}

void ExactModel::renumber(const IndexedVector<VariableId, VariableId>& numbers) {
    for_each_row([&](ExactRow& row) { row.body = renumbered(row.body, numbers); });
    for (ExactDefinition& definition : definitions) {
        definition.variable = numbers[definition.variable];
        definition.value = renumbered(definition.value, numbers);
        if (definition.divisor) definition.divisor = renumbered(*definition.divisor, numbers);
    }
    for (Relation& relation : relations) {
        for (VariableId& j : relation.members) j = numbers[j];
    }
}

Constraint rounded(const ExactRow& row, const Box& box) {
    Inexactness error{.absolute = row.error};
    const auto moved = [&](double side, double Interval::*end) {
        if (std::isinf(side)) return side;
        const Number net = row.net(side);
        error.doubt = std::max(error.doubt, excess_doubt(net));
        if (!net.is_finite()) return Interval{}.*end;
        if (!row.sides.is_point()) return net.enclosure().*end;
        // An equation stays one, since relaxations can do more with it.
        if (!net.is_double()) error.relative = kEpsilon;
        return net.nearest();
    };
    const Interval sides{moved(row.sides.lower, &Interval::lower),
                         moved(row.sides.upper, &Interval::upper)};
    return {rounded_terms(row.body.variable_terms(), box, error, kLargestDoubt * row.scale()),
            sides, row.name};
}

Model rounded(const ExactModel& model) {
    RLTASL_ASSERT(model.definitions.empty());
    const Box box = model.box();
    Model result;
    result.variables = model.variables;
    result.sense = model.sense;
    // With no doubt, since a bound is for the objective in the file.
    result.objective =
        rounded_terms(model.objective.body.terms(), box, {.absolute = model.objective.error}, 0);
    result.constraints.reserve(model.constraints.size());
    for (const ExactRow& row : model.constraints) result.constraints.push_back(rounded(row, box));
    result.relations = model.relations;
    return result;
}

Model nearest(const ExactModel& model) {
    Model result;
    result.variables = model.variables;
    result.sense = model.sense;
    result.objective = nearest_terms(model.objective.body);
    for (const ExactRow& row : model.constraints) {
        result.constraints.push_back({nearest_terms(row.body), row.sides, row.name});
    }
    for (const ExactDefinition& definition : model.definitions) {
        if (definition.function) {
            result.relations.push_back(definition.relation());
        } else if (definition.divisor) {
            result.constraints.push_back({nearest_terms(definition.residual()), {0, 0}});
        } else {
            result.definitions.push_back({definition.variable, nearest_terms(definition.value)});
        }
    }
    result.relations.insert(result.relations.end(), model.relations.begin(), model.relations.end());
    return result;
}

}  // namespace rltasl
