#include <algorithm>
#include <map>

#include "presolve/rule.hpp"

namespace rltasl {
namespace {

/// What multiplies j in a polynomial that has no higher power of it.
ExactPolynomial cofactor_of(VariableId j, const ExactPolynomial& body) {
    std::vector<ExactTerm> terms;
    for (const auto& [coefficient, monomial] : body.terms()) {
        if (monomial.exponent(j) > 0) terms.push_back({coefficient, monomial.without(j)});
    }
    return ExactPolynomial(std::move(terms));
}

/// The body with `sum` in the place of `form`, if it has the form's variables only in that form.
std::optional<ExactPolynomial> factored(const ExactPolynomial& body, const ExactPolynomial& form,
                                        VariableId sum) {
    const std::vector<VariableId> members = form.variables();
    std::vector<ExactTerm> inside;
    std::vector<ExactTerm> outside;
    for (const ExactTerm& term : body.terms()) {
        const bool has_member = std::ranges::any_of(
            term.monomial, [&](VariableId j) { return std::ranges::binary_search(members, j); });
        (has_member ? inside : outside).push_back(term);
    }
    const ExactPolynomial product(std::move(inside));
    const ExactPolynomial cofactor = cofactor_of(members[0], product);
    if (cofactor.size() * form.size() != product.size() || cofactor * form != product)
        return std::nullopt;
    return ExactPolynomial(std::move(outside)) + cofactor * ExactPolynomial(sum);
}

/// Groups of continuous variables whose products look alike, but for their coefficients.
std::vector<std::vector<VariableId>> lookalike_factors(const ExactModel& model) {
    IndexedVector<VariableId, std::size_t> looks(model.variables.size(), 0);
    constexpr std::size_t kOdd = 0x9e3779b97f4a7c15;  // 2⁶⁴ over the golden ratio.
    std::size_t place = 0;
    model.for_each_row([&](const ExactRow& row) {
        ++place;
        for (const ExactTerm& term : row.body.terms()) {
            if (term.monomial.degree() < 2) continue;
            for (const VariableId j : term.monomial) {
                // Scrambled, so that sums of different looks differ.
                const std::size_t look = MonomialHash{}(term.monomial.without(j)) * kOdd + place;
                looks[j] += (look ^ (look >> 29)) * look * kOdd;
            }
        }
    });
    std::map<std::size_t, std::vector<VariableId>> by_look;
    for (const VariableId j : looks.ids()) {
        if (looks[j] != 0 && !model.variables[j].is_integer) by_look[looks[j]].push_back(j);
    }
    constexpr std::size_t kLeastSize = 3;  // Two would trade a product for a variable and a row.
    std::vector<std::vector<VariableId>> groups;
    for (auto& [look, group] : by_look) {
        if (group.size() >= kLeastSize) groups.push_back(std::move(group));
    }
    std::ranges::sort(groups);
    return groups;
}

/// The group's variables with the weights that they have in a row; the first has 1.
ExactPolynomial form_in(const ExactPolynomial& body, std::span<const VariableId> group) {
    const ExactPolynomial cofactor = cofactor_of(group[0], body);
    const auto& [unit, partner] = cofactor.terms().back();
    std::vector<ExactTerm> terms;
    terms.reserve(group.size());
    for (const VariableId j : group)
        terms.push_back({body.coefficient(partner * Monomial{j}) / unit, {j}});
    return ExactPolynomial(std::move(terms));
}

bool has_product_with(VariableId j, const ExactPolynomial& body) {
    return std::ranges::any_of(body.terms(), [&](const ExactTerm& term) {
        return term.monomial.degree() > 1 && term.monomial.exponent(j) > 0;
    });
}

bool extract(Reduction& reduction, std::span<const VariableId> group, const Occurrences& own,
             Work& work) {
    constexpr Work kWorkPerTerm = 0.1;  // An estimate for copying it a few times.
    ExactModel& model = reduction.model;
    std::vector<ExactRow*> rows;
    if (own.in_objective) rows.push_back(&model.objective);
    for (const int i : own.rows) rows.push_back(&model.constraints[i]);
    for (const ExactRow* row : rows) work += kWorkPerTerm * row->body.size();
    const auto is_nonlinear = [&](const ExactRow* row) {
        return has_product_with(group[0], row->body);
    };
    const auto first = std::ranges::find_if(rows, is_nonlinear);
    if (first == rows.end()) return false;
    const ExactPolynomial form = form_in((*first)->body, group);
    if (form.size() != std::ssize(group) || !form.is_finite()) return false;

    const VariableId sum{model.variables.size()};
    std::vector<std::pair<ExactRow*, ExactPolynomial>> changes;
    for (ExactRow* row : rows) {
        if (auto body = factored(row->body, form, sum)) {
            changes.emplace_back(row, std::move(*body));
        } else if (is_nonlinear(row)) {
            return false;
        }
    }
    for (auto& [row, body] : changes) row->body = std::move(body);
    reduction.introduce(form);
    return true;
}

}  // namespace

/// Turns y·x₁ + y·x₂ + … back into y·s, where the x occur in no other products. Then there is one
/// range to split and not many, the rows that limit the sum bound it, and a convex row shows.
bool extract_common_factors(Reduction& reduction) {
    const std::vector<std::vector<VariableId>> groups = lookalike_factors(reduction.model);
    if (groups.empty()) return false;
    const auto occurrences = find_occurrences(reduction.model);
    bool changed = false;
    constexpr Work kBudget = 2e6;  // Each group rewrites the whole of its rows, however long.
    Work work = 0;
    for (const std::vector<VariableId>& group : groups) {
        if (work > kBudget || reduction.deadline.reached()) break;
        if (occurrences[group[0]].highest_power > 1) continue;
        changed |= extract(reduction, group, occurrences[group[0]], work);
    }
    return changed;
}

}  // namespace rltasl
