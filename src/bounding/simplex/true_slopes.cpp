// What the relaxation's rows were before they were rounded to double.

#include "bounding/simplex/linear_relaxation.hpp"
#include "exact/exact_model.hpp"

namespace rltasl {

/// In the model's variables, and up to a constant. Not for bound factors, lines and rounded cuts.
std::optional<ExactPolynomial> LinearRelaxation::true_body(int row) const {
    const auto of_model = [](const ExactRow& exact, const Polynomial& rounded) {
        // Rounding charges a term that is too small for a double to the row's error.
        const bool has_all_terms = std::ranges::all_of(
            exact.body.variable_terms(),
            [&](const ExactTerm& term) { return rounded.coefficient(term.monomial) != 0; });
        return has_all_terms ? std::optional(exact.body) : std::nullopt;
    };
    const auto extra = row - static_cast<std::ptrdiff_t>(first_extra_row_);
    if (extra >= 0 && extra < std::ssize(extra_rows_)) {
        const std::shared_ptr<const Cut>& cut = extra_rows_[extra].cut;
        if (!cut || cut->body.inexactness().relative > 0) return std::nullopt;
        return ExactPolynomial(cut->in_terms_of(lifted_.lifting).body);
    }
    if (exact_ == nullptr) return std::nullopt;
    if (row == kCostRow || extra >= 0) return of_model(exact_->objective, lifted_.model.objective);
    if (row >= std::ssize(lifted_.rows)) return std::nullopt;
    return of_model(exact_->constraints[row], lifted_.model.constraints[row].body);
}

std::optional<Slopes> LinearRelaxation::true_slopes(int row) const {
    const std::optional<ExactPolynomial> body = true_body(row);
    if (!body) return std::nullopt;
    std::vector<ExactTerm> terms;
    for (const auto& [coefficient, monomial] : body->variable_terms()) {
        ExactPolynomial product = coefficient;
        for (const VariableId j : monomial) {
            product = product * ExactPolynomial(std::vector<ExactTerm>{{frame_[j].offset, {}},
                                                                       {frame_[j].scale, {j}}});
        }
        terms.insert(terms.end(), product.terms().begin(), product.terms().end());
    }
    const ExactPolynomial rewritten(std::move(terms));
    Slopes slopes;
    for (const auto& [coefficient, monomial] : rewritten.variable_terms())
        slopes.emplace_back(index(lifted_.lifting.at(monomial)) - 1, coefficient);
    return slopes;
}

}  // namespace rltasl
