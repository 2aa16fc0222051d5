#include "exact/exact_squares.hpp"

#include <algorithm>

namespace rltasl {

std::optional<Squares> exact_squares(const ExactPolynomial& quadratic) {
    // Fractions lengthen with each pivot. This many products take some milliseconds.
    constexpr int kBudget = 4000;
    Squares squares;
    int products = 0;
    for (ExactPolynomial rest = quadratic; rest.degree() > 0;) {
        const auto diagonal = [](const ExactTerm& term) {
            const bool is_square =
                term.monomial.degree() == 2 && term.monomial[0] == term.monomial[1];
            return is_square ? term.coefficient.nearest() : 0;
        };
        const ExactTerm pivot = *std::ranges::max_element(rest.terms(), {}, diagonal);
        if (!(diagonal(pivot) > 0)) return std::nullopt;
        const VariableId x = pivot.monomial[0];
        std::vector<ExactTerm> terms{{1, {x}}};
        for (const auto& [coefficient, monomial] : rest.terms()) {
            if (monomial.exponent(x) != 1) continue;
            terms.push_back({coefficient / (2 * pivot.coefficient), monomial.without(x)});
        }
        const ExactPolynomial linear(std::move(terms));
        products += linear.size() * linear.size();
        if (products > kBudget) return std::nullopt;
        rest = rest - pivot.coefficient * linear * linear;
        // A fraction that was cut no longer cancels.
        const auto holds_pivot = [&](const ExactTerm& t) { return t.monomial.exponent(x) > 0; };
        if (std::ranges::any_of(rest.terms(), holds_pivot)) return std::nullopt;
        squares.push_back({pivot.coefficient, linear, x});
    }
    return squares;
}

}  // namespace rltasl
