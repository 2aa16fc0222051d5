#include <algorithm>
#include <utility>
#include "presolve/reduction.hpp"
#include "presolve/rules/freedom.hpp"

namespace rltasl {
namespace {

/// Proves the signs of polynomials from the bounds, and from a row or two.
class SignProver {
  public:
    SignProver(const ExactModel& model, const IndexedVector<VariableId, Occurrences>& occurrences)
        : model_(model), occurrences_(occurrences), box_(model.box()) {}

    /// It takes off a multiple of a row's slack that cancels the highest term, `depth` times.
    [[nodiscard]] bool is_never_negative(const ExactPolynomial& polynomial, int depth = 2) const {
        constexpr std::size_t kMostRows = 8;  // The proofs to try grow as this to the depth.
        Number least = polynomial.constant();
        for (const auto& [coefficient, monomial] : polynomial.variable_terms()) {
            const Interval range = monomial.range(box_);
            least = least + coefficient * (coefficient > 0 ? range.lower : range.upper);
        }
        if (least >= 0) return true;
        if (depth == 0 || polynomial.degree() == 0) return false;
        const ExactTerm& highest = polynomial.terms().back();
        const std::span rows(occurrences_[highest.monomial[0]].rows);
        return std::ranges::any_of(rows.first(std::min(rows.size(), kMostRows)), [&](int i) {
            const ExactRow& row = model_.constraints[i];
            const Number ratio = highest.coefficient / row.body.coefficient(highest.monomial);
            const Number side = ratio > 0 ? row.sides.lower - Number(row.error)
                                          : row.sides.upper + Number(row.error);
            return ratio.is_finite() && side.is_finite() &&
                   is_never_negative(polynomial - ratio * (row.body - side), depth - 1);
        });
    }

    /// Whether the bounds imply the rows of j, once it has that value.
    [[nodiscard]] bool rows_allow(VariableId j, double value) {
        const Interval bounds = std::exchange(box_[j], {value, value});
        const bool allows = std::ranges::all_of(occurrences_[j].rows, [&](int i) {
            const Interval range = model_.constraints[i].body.range(box_);
            return intersection(range, model_.constraints[i].sides) == range;
        });
        box_[j] = bounds;
        return allows;
    }

  private:
    const ExactModel& model_;
    const IndexedVector<VariableId, Occurrences>& occurrences_;
    Box box_;
};

}  // namespace

/// Fixes each unbounded variable along which the objective has a known sign of slope, such as a
/// price times the slack of a row, if no constraint stands in the way.
bool fix_monotone_variables(Reduction& reduction) {
    const ExactModel& model = reduction.model;
    const Box box = model.box();
    if (std::ranges::all_of(box.items(), &Interval::is_finite)) return false;
    const auto occurrences = find_occurrences(model);
    IndexedVector<VariableId, std::vector<ExactTerm>> slopes(box.size());
    for (const auto& [coefficient, monomial] : model.objective.body.terms()) {
        for (const VariableId j : monomial) {
            const Occurrences& own = occurrences[j];
            if (own.rows.size() <= 1 && own.highest_power == 1 && own.in_product &&
                !box[j].is_finite() && reduction.is_removable(j)) {
                slopes[j].push_back({coefficient, monomial.without(j)});
            }
        }
    }
    SignProver prover(model, occurrences);
    std::vector<ExactDefinition> definitions;
    for (const VariableId j : box.ids()) {
        if (slopes[j].empty()) continue;
        const ExactPolynomial slope(std::move(slopes[j]));
        const Freedom freedom{prover.is_never_negative(slope), prover.is_never_negative(-slope)};
        if (const auto best = freedom.best_in(box[j]); best && prover.rows_allow(j, *best)) {
            definitions.push_back({j, Number::datum(*best)});
        }
    }
    return reduction.eliminate(std::move(definitions));
}

}  // namespace rltasl
