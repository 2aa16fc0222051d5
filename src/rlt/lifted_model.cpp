#include "rlt/lifted_model.hpp"

#include <utility>

#include "support/deadline_poll.hpp"

namespace rltasl {
namespace {

std::vector<Monomial> with_products_of(const Model& model, std::vector<Monomial> monomials) {
    const auto add = [&](const Polynomial& polynomial) {
        for (const Term& term : polynomial.terms()) {
            if (term.monomial.degree() >= 2) monomials.push_back(term.monomial);
        }
    };
    add(model.objective);
    for (const Constraint& row : model.constraints) add(row.body);
    return monomials;
}

std::vector<VariableId> list_nonlinear_variables(const Model& model) {
    const auto is_nonlinear = model.nonlinear_variables();
    std::vector<VariableId> variables;
    for (const VariableId j : is_nonlinear.ids()) {
        if (is_nonlinear[j]) variables.push_back(j);
    }
    return variables;
}

}  // namespace

LiftedModel::LiftedModel(const Model& source, std::vector<Monomial> extra, const Deadline& deadline)
    : model(source),
      lifting(source.variables.size(), with_products_of(source, std::move(extra)), deadline),
      nonlinear_variables(list_nonlinear_variables(source)),
      graphs(graphs_of(source)) {
    constexpr Work kWorkPerTerm = 0.1;  // At least.
    DeadlinePoll poll(deadline);
    if (deadline.reached()) return;
    objective = {lifting, source.objective};
    rows.reserve(source.constraints.size());
    for (const Constraint& row : source.constraints) {
        if (poll.reached_after(kWorkPerTerm * row.body.size())) return;
        rows.emplace_back(lifting, row.body);
    }
}

std::vector<Monomial> all_products(const Model& model, int degree) {
    const std::vector<VariableId> variables = list_nonlinear_variables(model);
    std::vector<Monomial> products{Monomial{}};
    for (int slot = 0; slot < degree; ++slot) {
        std::vector<Monomial> longer;
        for (const Monomial& product : products) {
            for (const VariableId j : variables) {
                if (slot == 0 || j >= product[slot - 1]) longer.push_back(product * Monomial{j});
            }
        }
        products = std::move(longer);
    }
    return products;
}

}  // namespace rltasl
