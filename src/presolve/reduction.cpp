#include "presolve/reduction.hpp"

#include <algorithm>
#include <utility>

#include "exact/polynomial_judge.hpp"
#include "model/feasibility.hpp"
#include "support/assertion.hpp"

namespace rltasl {
namespace {

/// Bounds the term's derivative by its factor in `slot`, where no variable exceeds its magnitude.
double steepness(const ExactTerm& term, int slot, const Point& magnitudes) {
    double product = term.coefficient.enclosure().magnitude();
    for (int other = 0; other < term.monomial.degree(); ++other) {
        if (other != slot) product = round_up(times(product, magnitudes[term.monomial[other]]));
    }
    return product;
}

Point magnitudes_in(const ExactModel& model) {
    Point magnitudes;
    for (const Variable& variable : model.variables) {
        magnitudes.push_back(variable.bounds.magnitude());
    }
    return magnitudes;
}

/// Charges each row with the most that it moves when the variables move by their errors.
void charge_errors(ExactModel& model, const std::vector<ExactDefinition>& definitions) {
    if (std::ranges::none_of(definitions, [](const auto& d) { return d.error > 0; })) return;
    Point magnitudes = magnitudes_in(model);
    Point errors(magnitudes.size(), 0.0);
    for (const ExactDefinition& definition : definitions) {
        const VariableId j = definition.variable;
        errors[j] = definition.error;
        magnitudes[j] = round_up(magnitudes[j] + definition.error);
    }
    model.for_each_row([&](ExactRow& row) {
        for (const ExactTerm& term : row.body.terms()) {
            for (int slot = 0; slot < term.monomial.degree(); ++slot) {
                const double error = errors[term.monomial[slot]];
                if (error == 0) continue;
                row.error =
                    round_up(row.error + round_up(error * steepness(term, slot, magnitudes)));
            }
        }
        RLTASL_ASSERT(row.error >= 0);
    });
}

void substitute(ExactModel& model, const std::vector<ExactDefinition>& definitions) {
    Substitution values(model.variables.size(), nullptr);
    for (const ExactDefinition& definition : definitions) {
        values[definition.variable] = &definition.value;
    }
    model.for_each_row([&](ExactRow& row) {
        if (is_affected(row.body, values)) row.body = substituted(row.body, values);
    });
}

/// The largest size of a term, in which an infinite range counts as 1.
double size_of_objective(const ExactModel& model) {
    Point magnitudes = magnitudes_in(model);
    std::ranges::replace(magnitudes.items(), kInfinity, 1.0);
    double size = 0;
    for (const auto& [coefficient, monomial] : model.objective.body.variable_terms()) {
        size = std::max(size, std::abs(coefficient.nearest()) * monomial.value(magnitudes));
    }
    return size;
}

/// A local solver can use the user's start only if the defined variables agree with it.
void extend_start(ExactModel& model) {
    const auto has_start = [](const Variable& variable) { return variable.start.has_value(); };
    if (model.definitions.empty() || std::ranges::none_of(model.variables, has_start)) return;
    Point start;
    for (const Variable& variable : model.variables)
        start.push_back(variable.bounds.clamp(variable.start.value_or(0)));
    recompute_definitions(model, start);
    for (const VariableId j : start.ids()) {
        if (std::isfinite(start[j])) model.variables[j].start = start[j];
    }
}

}  // namespace

Reduction::Reduction(const ExactModel& original, const PresolvePlan& wanted, const Deadline& end,
                     Proof* certificate)
    : model(original), plan(wanted), deadline(end), postsolve_(original.variables.size()) {
    if (std::exchange(model.sense, Sense::kMinimise) == Sense::kMaximise) {
        model.objective.body = -model.objective.body;
        model.objective_range = -model.objective_range;
    }
    extend_start(model);
    const std::vector<ExactDefinition> definitions = std::exchange(model.definitions, {});
    for (const ExactDefinition& definition : definitions) {
        if (definition.function) {
            Interval& bounds =
                model.variables[model.relations.emplace_back(definition.relation()).members[1]]
                    .bounds;
            bounds = intersection(bounds, definition.function->domain());
        } else {
            model.constraints.push_back({definition.residual(), {0, 0}});
        }
    }
    note_members();
    if (certificate != nullptr) proof.emplace(*certificate, model, definitions);
    const auto is_void = [](Interval range) {
        return range.is_empty() || range.lower == kInfinity || range.upper == -kInfinity;
    };
    for (Variable& variable : model.variables) {
        Interval& bounds = variable.bounds;
        if (variable.is_integer) bounds = whole_range(bounds);
        is_infeasible |= is_void(bounds);
    }
    for (const ExactRow& row : model.constraints) is_infeasible |= is_void(row.sides);
    if (!proof) return;
    if (is_infeasible) proof->root().note_empty();
    model.objective_range = {};  // The written form of the objective is lost on the checker.
    save();
}

bool Reduction::apply(bool (*rule)(Reduction&)) {
    const ExactnessWatch watch;
    const bool changed = rule(*this);
    if (!changed || !proof || is_infeasible) return changed;
    if (proof->vouch_for(model) && watch.is_exact()) {
        save();
        return true;
    }
    const std::shared_ptr<const Reduction> proved = proved_;
    const double objective_size = objective_size_;
    *this = *proved;
    objective_size_ = objective_size;
    proved_ = proved;
    return false;
}

void Reduction::save() {
    proved_.reset();
    proved_ = std::make_shared<const Reduction>(*this);
}

void Reduction::note_members() {
    is_in_relation_.assign(model.variables.size(), false);
    for (const Relation& relation : model.relations) {
        for (const VariableId j : relation.members) is_in_relation_[index(j)] = true;
    }
}

bool Reduction::drop_relations(const std::function<bool(const Relation&)>& is_idle) {
    std::vector<Relation> kept;
    for (const Relation& relation : model.relations) {
        if (!is_idle(relation)) {
            kept.push_back(relation);
            continue;
        }
        const auto function = std::static_pointer_cast<const Univariate>(relation.handler);
        is_eliminated_.resize(model.variables.size());
        is_eliminated_[index(relation.members[0])] = true;
        postsolve_.record({relation.members[0], relation.members[1], 0, function});
    }
    const bool changed = kept.size() < model.relations.size();
    model.relations = std::move(kept);
    note_members();
    return changed;
}

bool Reduction::adopt(const Box& box) {
    const bool changed = box != model.box();
    for (const VariableId j : box.ids()) model.variables[j].bounds = box[j];
    return changed;
}

bool Reduction::eliminate(std::vector<ExactDefinition> definitions,
                          const std::vector<Postsolve::Rounding>& roundings) {
    if (definitions.empty()) return false;
    charge_errors(model, definitions);
    substitute(model, definitions);
    if (proof) {
        proof->note_elimination(definitions, model.box());
        static_cast<void>(proof->vouch_for(model));  // `apply` asks again.
    }
    is_eliminated_.resize(model.variables.size());
    for (std::size_t k = 0; k < definitions.size(); ++k) {
        RLTASL_ASSERT(is_removable(definitions[k].variable));
        is_eliminated_[index(definitions[k].variable)] = true;
        postsolve_.record(std::move(definitions[k]),
                          roundings.empty() ? Postsolve::Rounding::kNearest : roundings[k]);
    }
    return true;
}

void Reduction::leave_to_rows(VariableId j, std::vector<ExactRow> rows) {
    RLTASL_ASSERT(is_removable(j));
    is_eliminated_.resize(model.variables.size());
    is_eliminated_[index(j)] = true;
    postsolve_.record_slack(j, model.variables[j].bounds, std::move(rows));
}

bool Reduction::shift(const Point& centre) {
    std::vector<ExactDefinition> shifts;
    for (const VariableId j : centre.ids()) {
        if (centre[j] == 0) continue;
        Variable variable = model.variables[j];
        RLTASL_ASSERT(is_removable(j) && (!variable.is_integer || Number(centre[j]).is_whole()));
        // The bounds are about to lose the size that shows their doubt, so the rows inherit it.
        Number offset = centre[j];
        for (const double end : {variable.bounds.lower, variable.bounds.upper}) {
            if (std::abs(end) <= 2 * std::abs(centre[j]))
                offset = offset + (Number::datum(end) - end);
        }
        variable.bounds = {(variable.bounds.lower - offset).enclosure().lower,
                           (variable.bounds.upper - offset).enclosure().upper};
        if (variable.start) *variable.start -= centre[j];
        if (!proof) model.variables[j] = variable;
        const VariableId shifted = proof ? add_shifted(j, variable, offset) : j;
        shifts.push_back({j, ExactPolynomial(shifted) + offset});
    }
    if (shifts.empty() || proof) return eliminate(std::move(shifts));
    substitute(model, shifts);
    for (ExactDefinition& step : shifts) postsolve_.record(std::move(step));
    return true;
}

/// In a proof, a variable cannot change its meaning.
VariableId Reduction::add_shifted(VariableId j, const Variable& shifted, const Number& offset) {
    const VariableId added = model.variables.push_back(shifted);
    proof->note_equation(proof->define(added, ExactPolynomial(j) - offset, shifted.bounds));
    return added;
}

VariableId Reduction::introduce(const ExactPolynomial& value) {
    Interval range{0, 0};
    for (const ExactTerm& term : value.terms()) {
        Interval product = term.coefficient.enclosure();
        term.monomial.for_each_power([&](VariableId j, int exponent) {
            product = product * power(model.variables[j].bounds, exponent);
        });
        range = range + product;
    }
    std::optional<double> start = 0;
    for (const auto& [coefficient, monomial] : value.terms()) {
        double product = coefficient.nearest();
        for (const VariableId j : monomial)
            product *= model.variables[j].start.value_or(std::nan(""));
        *start += product;
    }
    if (!std::isfinite(*start)) start.reset();
    const VariableId variable = model.variables.push_back({.bounds = range, .start = start});
    model.constraints.push_back({value - variable, {0, 0}});
    if (proof) model.constraints.back().fact = proof->define(variable, value, range);
    return variable;
}

bool Reduction::is_eliminated(VariableId j) const {
    return index(j) < std::ssize(is_eliminated_) && is_eliminated_[index(j)];
}

bool Reduction::is_removable(VariableId j) const {
    return !is_eliminated(j) &&
           !(index(j) < std::ssize(is_in_relation_) && is_in_relation_[index(j)]);
}

void Reduction::measure_objective() { objective_size_ = size_of_objective(model); }

Presolved Reduction::finish() const {
    Presolved presolved{model, {}, postsolve_};
    ExactModel& reduced = presolved.exact;
    reduced.variables = {};
    IndexedVector<VariableId, VariableId> numbers(model.variables.size());
    IndexedVector<VariableId, VariableId> kept;
    for (const VariableId j : model.variables.ids()) {
        if (is_eliminated(j)) continue;
        numbers[j] = reduced.variables.push_back(model.variables[j]);
        kept.push_back(j);
    }
    if (kept.size() < numbers.size()) reduced.renumber(numbers);
    presolved.postsolve.keep(std::move(kept), model.variables.size());
    presolved.model = rounded(reduced);
    const double size = std::max(objective_size_, size_of_objective(model));
    if (size > 0 && size < 1) presolved.objective_size = size;
    if (proof) presolved.proof = proof->root();
    return presolved;
}

double error_of_solving(const ExactRow& row, const Number& coefficient) {
    return row.error == 0 ? 0 : (row.error / coefficient).enclosure().magnitude();
}

IndexedVector<VariableId, Occurrences> find_occurrences(const ExactModel& model) {
    IndexedVector<VariableId, Occurrences> found(model.variables.size());
    constexpr int kObjective = -1;
    for (int i = kObjective; i < std::ssize(model.constraints); ++i) {
        for (const ExactTerm& term :
             (i == kObjective ? model.objective : model.constraints[i]).body.terms()) {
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

Point find_leverages(const ExactModel& model) {
    const Point magnitudes = magnitudes_in(model);
    Point leverages(magnitudes.size(), 0.0);
    Point sums(magnitudes.size(), 0.0);
    model.for_each_row([&](const ExactRow& row) {
        const double scale = row.remaining_scale();
        for (const ExactTerm& term : row.body.terms()) {
            for (int slot = 0; slot < term.monomial.degree(); ++slot) {
                sums[term.monomial[slot]] += steepness(term, slot, magnitudes);
            }
        }
        for (const ExactTerm& term : row.body.terms()) {
            for (const VariableId j : term.monomial) {
                leverages[j] = std::max(leverages[j], std::exchange(sums[j], 0) / scale);
            }
        }
    });
    return leverages;
}

}  // namespace rltasl
