#include <algorithm>

#include "presolve/reduction.hpp"
#include "structure/structure.hpp"

namespace rltasl {

/// Gives the value of each linear inequality a variable. In the moment matrix, the bound factors of
/// that variable are the row's products with the other bound factors.
bool name_row_values(Reduction& reduction) {
    ExactModel& model = reduction.model;
    const auto occurrences = find_occurrences(model);
    const auto is_in_matrix = [&](const ExactTerm& term) {
        return occurrences[term.monomial[0]].in_product;
    };
    std::vector<ExactRow> rows;
    std::ranges::copy_if(model.constraints, std::back_inserter(rows), [&](const ExactRow& row) {
        return row.body.degree() == 1 && !row.sides.is_point() &&
               row.body.variable_terms().size() > 1 &&
               std::ranges::all_of(row.body.variable_terms(), is_in_matrix);
    });
    int degree = model.objective.body.degree();
    for (const ExactRow& row : model.constraints) degree = std::max(degree, row.body.degree());
    const auto nonlinear = std::ranges::count_if(occurrences, &Occurrences::in_product);
    if (!are_forms_worth_lifting(std::ssize(rows), nonlinear, degree, model.has_integers()))
        return false;
    for (const ExactRow& row : rows) {
        // The row itself stays to decide what is feasible, so the range can be generous.
        const double leeway = row.error + kDataError * row.scale();
        const Interval wanted = row.sides + Interval{-leeway, leeway};
        const VariableId value = reduction.introduce(row.body);
        Interval& range = model.variables[value].bounds;
        if (!intersection(range, wanted).is_empty()) range = intersection(range, wanted);
        if (reduction.proof) {
            reduction.proof->root().tighten(
                Combination{.rows = {{row.fact, 1}, {model.constraints.back().fact, -1}}},
                std::array{Deduction{value, wanted}});
        }
    }
    return !rows.empty();
}

}  // namespace rltasl
