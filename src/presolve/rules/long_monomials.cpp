#include <map>

#include "presolve/reduction.hpp"

namespace rltasl {
namespace {

constexpr double kMostDivisorsOfATerm = 256;  ///< Eight variables, and as many bound factors.

class Splitter {
  public:
    Splitter(Reduction& reduction, double most_divisors)
        : reduction_(reduction), most_divisors_(most_divisors) {}

    [[nodiscard]] bool is_long(const ExactTerm& term) const {
        constexpr int kHighestDegree = 24;  // Binomial coefficients beyond it drown an LP.
        return term.monomial.divisor_count() > most_divisors_ ||
               term.monomial.degree() > kHighestDegree;
    }

    /// Takes a copy, since adding constraints moves them.
    [[nodiscard]] ExactPolynomial shortened(std::vector<ExactTerm> terms) {
        for (ExactTerm& term : terms) {
            if (!is_long(term)) continue;
            Monomial left;
            Monomial right;
            for (const VariableId j : term.monomial) {
                (2 * left.degree() < term.monomial.degree() ? left : right) *= j;
            }
            term.monomial = {variable_for(left), variable_for(right)};
        }
        return ExactPolynomial(std::move(terms));
    }

  private:
    VariableId variable_for(const Monomial& monomial) {
        const auto [entry, is_new] = variables_.try_emplace(monomial);
        if (is_new) {
            entry->second =
                reduction_.introduce(ExactPolynomial(std::vector<ExactTerm>{{1, monomial}}));
        }
        return entry->second;
    }

    Reduction& reduction_;
    double most_divisors_;
    std::map<Monomial, VariableId> variables_;
};

/// The most columns that the monomials with more than `few` divisors bring, if they stay whole.
double count_divisors(const ExactModel& model, double few) {
    double sum = 0;
    int degree = 0;
    IndexedVector<VariableId, bool> occurs(model.variables.size(), false);
    model.for_each_row([&](const ExactRow& row) {
        for (const auto& [coefficient, monomial] : row.body.terms()) {
            const double count = monomial.divisor_count();
            if (count <= few || count > kMostDivisorsOfATerm) continue;
            sum += count;
            degree = std::max(degree, monomial.degree());
            for (const VariableId j : monomial) occurs[j] = true;
        }
    });
    // In few variables they share most of them.
    const auto variables = static_cast<double>(std::ranges::count(occurs.items(), true));
    double monomials = 1;
    for (int k = 1; k <= degree; ++k) monomials *= (variables + k) / k;
    return std::min(sum, monomials);
}

double most_divisors_for(const Reduction& reduction) {
    constexpr double kMostDivisorsAtAll = 4096;  // Twelve variables, beyond which no LP is solved.
    constexpr double kFewDivisors = 16;          // Four.
    constexpr double kMostColumns = 1e6;         // Seconds to lift, and far longer to solve.
    if (!reduction.plan.simplifies) return kMostDivisorsAtAll;
    return count_divisors(reduction.model, kFewDivisors) > kMostColumns ? kFewDivisors
                                                                        : kMostDivisorsOfATerm;
}

}  // namespace

/// Splits monomials that have too many divisors to lift, by giving their halves variables.
bool split_long_monomials(Reduction& reduction) {
    ExactModel& model = reduction.model;
    const int variable_count = model.variables.size();
    Splitter splitter(reduction, most_divisors_for(reduction));
    const auto needs_it = [&](const ExactPolynomial& polynomial) {
        return std::ranges::any_of(polynomial.terms(),
                                   [&](const ExactTerm& term) { return splitter.is_long(term); });
    };
    ExactPolynomial& objective = model.objective.body;
    if (needs_it(objective)) objective = splitter.shortened(objective.terms());
    for (std::size_t i = 0; i < model.constraints.size(); ++i) {  // The list grows meanwhile.
        if (!needs_it(model.constraints[i].body)) continue;
        ExactPolynomial body = splitter.shortened(model.constraints[i].body.terms());
        model.constraints[i].body = std::move(body);
    }
    return model.variables.size() > variable_count;
}

}  // namespace rltasl
