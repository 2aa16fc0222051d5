#include <algorithm>
#include <utility>
#include "presolve/reduction.hpp"

namespace rltasl {

/// Replaces each power of a binary by the binary.
bool reduce_powers_of_binaries(Reduction& reduction) {
    ExactModel& model = reduction.model;
    if (!model.has_integers()) return false;
    const auto reduced = [&](const Monomial& monomial) {
        Monomial shorter;
        monomial.for_each_power([&](VariableId j, int exponent) {
            for (int k = model.is_binary(j) ? 1 : exponent; k > 0; --k) shorter *= j;
        });
        return shorter;
    };
    const auto has_power = [&](const ExactTerm& term) {
        return std::adjacent_find(term.monomial.begin(), term.monomial.end(), [&](auto a, auto b) {
                   return a == b && model.is_binary(a);
               }) != term.monomial.end();
    };
    bool changed = false;
    model.for_each_row([&](ExactRow& row) {
        if (std::ranges::none_of(row.body.terms(), has_power)) return;
        std::vector<ExactTerm> terms = row.body.terms();
        for (ExactTerm& term : terms) term.monomial = reduced(term.monomial);
        row.body = ExactPolynomial(std::move(terms));
        changed = true;
    });
    return changed;
}

}  // namespace rltasl
