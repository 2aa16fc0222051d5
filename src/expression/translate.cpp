#include "expression/translate.hpp"

#include <fmt/format.h>

#include "expression/expander.hpp"
#include "relations/ordered_set.hpp"
#include "support/user_error.hpp"

namespace rltasl {
namespace {

/// The body may be positive only where x is at its lower bound, and negative only at its upper. So
/// it is p − n, with p, n ≥ 0, and with at most one non-zero in each of {p, x − l} and {n, u − x}.
void add_complementarity(ExactModel& model, std::size_t row, VariableId x) {
    ExactPolynomial body = model.constraints[row].body;
    const std::string name = model.constraints[row].name;
    const auto add_slack = [&] {
        return model.variables.push_back({.bounds = {0, kInfinity}, .name = "a slack in " + name});
    };
    const auto add_side = [&](double bound, double sign) {
        if (std::isinf(bound)) return;
        const VariableId part = add_slack();
        body = body - Number(sign) * ExactPolynomial(part);
        VariableId distance = x;
        if (bound != 0) {
            distance = add_slack();
            model.constraints.push_back(
                {ExactPolynomial(x) - Number(sign) * ExactPolynomial(distance),
                 {bound, bound},
                 name});
        }
        model.relations.push_back(relation_of({1, {part, distance}}));
    };
    add_side(model.variables[x].bounds.lower, 1);
    add_side(model.variables[x].bounds.upper, -1);
    model.constraints[row] = {std::move(body), {0, 0}, name};
}

}  // namespace

Translation translate(const nl::Problem& problem, const nl::Objective& objective,
                      bool keeps_squares, const Deadline& deadline) {
    Translation translation;
    ExactModel& model = translation.model;
    model.variables = problem.variables;
    for (const SpecialOrderedSet& set : problem.ordered_sets)
        model.relations.push_back(relation_of(set));
    model.sense = objective.sense;
    model.constraints.resize(problem.rows.size());

    Expander expander(problem, objective.body, model, keeps_squares, deadline);
    Expansion expanded = expander.expand(objective.body, objective.name);
    model.objective.body = std::move(expanded.polynomial);
    model.objective_range = expanded.range;
    for (std::size_t i = 0; i < problem.rows.size(); ++i) {
        const nl::Row& row = problem.rows[i];
        ExactPolynomial body = expander.expand(row.body, row.name).polynomial;
        model.constraints[i] = {std::move(body), row.sides, row.name};
    }
    // Last, since the expander must see every variable that is added while it works.
    for (std::size_t i = 0; i < problem.rows.size(); ++i) {
        if (const auto x = problem.rows[i].complements) add_complementarity(model, i, *x);
    }

    const auto note = [&](std::string_view what, std::size_t count) {
        if (count > 0) translation.notes.push_back(fmt::format("{}: {}", what, count));
    };
    note("Quotients and functions that became a variable", expander.result_count());
    note("Arguments, and long or cancelling factors, that became a variable",
         std::ranges::count_if(model.definitions,
                               [](const ExactDefinition& d) { return !d.function && !d.divisor; }));
    note("Complementarity conditions that became SOS1 sets",
         model.relations.size() - problem.ordered_sets.size());
    return translation;
}

const nl::Objective& select_objective(const nl::Problem& problem, std::int64_t number) {
    static const nl::Objective kNone;
    if (number == 0 || (number == 1 && problem.objectives.empty())) return kNone;
    if (number > std::ssize(problem.objectives)) {
        throw UserError(UserError::Kind::kBadOption,
                        fmt::format("objno is {}, but the number of objectives is {}", number,
                                    problem.objectives.size()));
    }
    return problem.objectives[number - 1];
}

}  // namespace rltasl
