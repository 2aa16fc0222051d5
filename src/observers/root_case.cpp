#include "observers/root_case.hpp"

#include "presolve/restatement.hpp"
#include "proof/lemmas.hpp"
#include "structure/two_valued_rows.hpp"

namespace rltasl {
namespace {

/// Counts the objective in steps, so that the checker rounds its bounds up as the search does.
void count_steps(ProofCase& root, const ExactModel& model, double step) {
    const ExactnessWatch watch;
    std::vector<ExactTerm> terms;
    for (const auto& [coefficient, monomial] : model.objective.body.variable_terms()) {
        terms.push_back({std::round(coefficient.nearest() / step), monomial});
    }
    const ExactPolynomial count(std::move(terms));
    const ExactRange rest = exact_range(model.objective.body - Number(step) * count, model.box());
    if (!rest.lower.is_finite() || !rest.upper.is_finite() || !watch.is_exact()) return;

    ModelFacts& facts = root.proof().facts;
    const FactRef definition = root.define(Numbering::kSteps, count);
    const ExactPolynomial counted = Number(step) * ExactPolynomial(Numbering::kSteps);
    const Number below = rest.lower - model.objective.error;
    const FactRef link = root.state({.rows = {{facts.objective, -1}, {definition, -step}}},
                                    Numbering::kObjective - counted, {.lower = below});
    const FactRef objective = root.state({.rows = {{definition, -step}}}, model.objective.body,
                                         {.upper = rest.upper}, -counted);
    facts.objective = std::make_shared<const Fact>(
        Fact{objective->number, model.objective.body, facts.objective->sides});
    facts.level = {Numbering::kSteps, step, rest.upper, below, link->number};
}

void add_quadratic_equations(ProofCase& root, const Model& model) {
    ModelFacts& facts = root.proof().facts;
    const auto is_nonlinear = model.nonlinear_variables();
    const Box box = model.box();
    for (int i = 0; i < std::ssize(model.constraints); ++i) {
        const Constraint& row = model.constraints[i];
        if (!as_quadratic_equation(model, row, is_nonlinear)) continue;
        const FactRef& fact = facts.rows[i];
        const Number lower = row.sides.lower + fact->body.constant();
        const Product between{1, {Factor::less(fact, lower), Factor::less(fact, lower + 1)}};
        const Product outside{1, {Factor::whole_step(fact->body - lower)}};
        facts.equations[i] = {keep_sum(root, {.products = {outside}}, box),
                              keep_sum(root, {.products = {between}}, box)};
    }
}

}  // namespace

ProofCase root_case(const Presolved& presolved, double step, bool is_first_order) {
    ProofCase root = *presolved.proof;
    Proof& proof = root.proof();
    proof.numbering.kept = presolved.postsolve.kept();
    proof.numbering.steps = presolved.postsolve.total_count() + 1;
    const ExactRow& objective = presolved.exact.objective;
    proof.facts.objective = std::make_shared<const Fact>(
        Fact{objective.fact->number, objective.body, {.upper = objective.error}});
    for (const ExactRow& row : presolved.exact.constraints) {
        proof.facts.rows.push_back(
            std::make_shared<const Fact>(Fact{row.fact->number, row.body, range_of(row)}));
    }
    if (step > 0) count_steps(root, presolved.exact, step);
    if (is_first_order) add_quadratic_equations(root, presolved.model);
    return root;
}

}  // namespace rltasl
