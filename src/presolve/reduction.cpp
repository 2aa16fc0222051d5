#include "presolve/reduction.hpp"

#include <algorithm>
#include <utility>

namespace rltasl {
namespace {

template <typename Visitor>
void for_each_polynomial(Model& model, Visitor visit) {
    visit(model.objective);
    for (Constraint& row : model.constraints) visit(row.body);
}

/// Terms that should cancel leave a residue of rounding, which a later step could divide by.
Polynomial sum_without_residue(std::vector<Term> terms) {
    std::vector<Term> sums = Polynomial(terms).terms();
    for (Term& term : terms) term.coefficient = std::abs(term.coefficient);
    const Polynomial masses(std::move(terms));
    std::erase_if(sums, [&](const Term& sum) {
        return std::abs(sum.coefficient) <= 16 * kEpsilon * masses.coefficient(sum.monomial);
    });
    return Polynomial(std::move(sums));
}

using Values = IndexedVector<VariableId, const Polynomial*>;

void substitute(Polynomial& polynomial, const Values& values) {
    const auto is_affected = [&](const Term& term) {
        return std::ranges::any_of(term.monomial,
                                   [&](VariableId j) { return values[j] != nullptr; });
    };
    if (std::ranges::none_of(polynomial.terms(), is_affected)) return;
    std::vector<Term> terms;
    for (const Term& term : polynomial.terms()) {
        Monomial rest;
        std::vector<Term> expansion{{term.coefficient, {}}};
        for (const VariableId j : term.monomial) {
            if (values[j] == nullptr) {
                rest *= j;
            } else {
                expansion = (Polynomial(std::move(expansion)) * *values[j]).terms();
            }
        }
        for (const Term& part : expansion) {
            terms.push_back({part.coefficient, part.monomial * rest});
        }
    }
    polynomial = sum_without_residue(std::move(terms));
}

void reduce_powers_of_binaries(Polynomial& polynomial, const Model& model) {
    if (polynomial.degree() < 2) return;
    std::vector<Term> terms;
    for (const Term& term : polynomial.terms()) {
        Monomial reduced;
        term.monomial.for_each_power([&](VariableId j, int exponent) {
            for (int k = model.is_binary(j) ? 1 : exponent; k > 0; --k) reduced *= j;
        });
        terms.push_back({term.coefficient, std::move(reduced)});
    }
    polynomial = Polynomial(std::move(terms));
}

}  // namespace

Point Postsolve::restore(const Point& reduced) const {
    Point point(total_count_, 0.0);
    for (const VariableId j : reduced.ids()) point[kept_[j]] = reduced[j];
    for (auto step = eliminated_.rbegin(); step != eliminated_.rend(); ++step) {
        point[step->variable] = step->value.value(point);
    }
    point.items().resize(original_count_);
    return point;
}

Reduction::Reduction(const Model& original)
    : model(original), is_in_set_(original.variables.size()) {
    postsolve_.original_count_ = original.variables.size();
    if (std::exchange(model.sense, Sense::kMinimise) == Sense::kMaximise) {
        model.objective = -model.objective;
    }
    for (const auto& [variable, value] : std::exchange(model.definitions, {})) {
        model.add_constraint(0, value - variable, 0);
    }
    for (const SpecialOrderedSet& set : model.ordered_sets) {
        for (const VariableId j : set.members) is_in_set_[index(j)] = true;
    }
    const auto is_void = [](Interval range) {
        return range.is_empty() || range.lower == kInfinity || range.upper == -kInfinity;
    };
    for (Variable& variable : model.variables) {
        Interval& bounds = variable.bounds;
        if (variable.is_integer) {
            bounds = {std::ceil(bounds.lower - 1e-9), std::floor(bounds.upper + 1e-9)};
        }
        is_infeasible |= is_void(bounds);
    }
    for (const Constraint& row : model.constraints) is_infeasible |= is_void(row.sides);
    normalise(false);
}

bool Reduction::eliminate(std::vector<Definition> definitions) {
    if (definitions.empty()) return false;
    Values values(model.variables.size(), nullptr);
    for (const Definition& definition : definitions) {
        values[definition.variable] = &definition.value;
    }
    for_each_polynomial(model, [&](Polynomial& polynomial) { substitute(polynomial, values); });
    for (Definition& definition : definitions) record(std::move(definition));
    normalise(false);
    return true;
}

void Reduction::record(Definition definition) {
    is_eliminated_.resize(model.variables.size());
    is_eliminated_[index(definition.variable)] = true;
    postsolve_.eliminated_.push_back(std::move(definition));
}

VariableId Reduction::introduce(const Polynomial& value) {
    const VariableId variable = model.variables.push_back({});
    Interval range{0, 0};
    for (const Term& term : value.terms()) {
        Interval product{term.coefficient, term.coefficient};
        term.monomial.for_each_power([&](VariableId j, int exponent) {
            product = product * power(model.variables[j].bounds, exponent);
        });
        range = range + product;
    }
    model.variables[variable].bounds = range;
    model.add_constraint(-value.constant(), value - value.constant() - variable, -value.constant());
    return variable;
}

bool Reduction::is_eliminated(VariableId j) const {
    return index(j) < std::ssize(is_eliminated_) && is_eliminated_[index(j)];
}

bool Reduction::is_removable(VariableId j) const {
    return !is_eliminated(j) && !(index(j) < std::ssize(is_in_set_) && is_in_set_[index(j)]);
}

void Reduction::normalise(bool reduce_binaries) {
    if (reduce_binaries && model.has_integers()) {
        for_each_polynomial(model, [&](Polynomial& p) { reduce_powers_of_binaries(p, model); });
    }
    for (Constraint& row : model.constraints) {
        const double constant = row.body.constant();
        if (constant == 0) continue;
        row.body = row.body - constant;
        row.sides = {row.sides.lower - constant, row.sides.upper - constant};
    }
}

std::pair<Model, Postsolve> Reduction::finish() const {
    Model reduced = model;
    Postsolve postsolve = postsolve_;
    postsolve.total_count_ = model.variables.size();
    reduced.variables = {};
    IndexedVector<VariableId, VariableId> numbers(model.variables.size());
    for (const VariableId j : model.variables.ids()) {
        if (is_eliminated(j)) continue;
        numbers[j] = reduced.variables.push_back(model.variables[j]);
        postsolve.kept_.push_back(j);
    }
    for_each_polynomial(reduced, [&](Polynomial& p) { p = renumbered(p, numbers); });
    for (SpecialOrderedSet& set : reduced.ordered_sets) {
        for (VariableId& j : set.members) j = numbers[j];
    }
    return {std::move(reduced), std::move(postsolve)};
}

Polynomial renumbered(const Polynomial& polynomial,
                      const IndexedVector<VariableId, VariableId>& numbers) {
    std::vector<Term> terms;
    for (const Term& term : polynomial.terms()) {
        Term& copy = terms.emplace_back(Term{term.coefficient, {}});
        for (const VariableId j : term.monomial) copy.monomial *= numbers[j];
    }
    return Polynomial(std::move(terms));
}

IndexedVector<VariableId, Occurrences> find_occurrences(const Model& model) {
    IndexedVector<VariableId, Occurrences> found(model.variables.size());
    constexpr int kObjective = -1;
    for (int i = kObjective; i < std::ssize(model.constraints); ++i) {
        for (const Term& term :
             (i == kObjective ? model.objective : model.constraints[i].body).terms()) {
            term.monomial.for_each_power([&](VariableId j, int exponent) {
                Occurrences& own = found[j];
                own.highest_power = std::max(own.highest_power, exponent);
                own.in_product |= term.monomial.degree() > 1;
                own.in_objective |= i == kObjective;
                if (i != kObjective && (own.rows.empty() || own.rows.back() != i)) {
                    own.rows.push_back(i);
                }
            });
        }
    }
    return found;
}

}  // namespace rltasl
