#include <algorithm>
#include <array>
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

    /// Multiples of rows, each less its side, that leave a polynomial which the bounds keep from
    /// being negative. Each cancels the highest term, and there are at most `depth`.
    [[nodiscard]] std::optional<Combination> why_never_negative(const ExactPolynomial& polynomial,
                                                                int depth = 2) {
        constexpr std::size_t kMostRows = 8;  // The proofs to try grow as this to the depth.
        read(polynomial);
        Number least = polynomial.constant();
        for (const auto& [coefficient, monomial] : polynomial.variable_terms()) {
            const Interval range = monomial.range(box_);
            least = least + coefficient * (coefficient > 0 ? range.lower : range.upper);
        }
        if (least >= 0) return Combination{};
        if (depth == 0 || polynomial.degree() == 0) return std::nullopt;
        const ExactTerm& highest = polynomial.terms().back();
        const std::span rows(occurrences_[highest.monomial[0]].rows);
        for (const int i : rows.first(std::min(rows.size(), kMostRows))) {
            const ExactRow& row = model_.constraints[i];
            const Number ratio = highest.coefficient / row.body.coefficient(highest.monomial);
            const Number side = ratio > 0 ? row.sides.lower - Number(row.error)
                                          : row.sides.upper + Number(row.error);
            if (!ratio.is_finite() || !side.is_finite()) continue;
            if (auto rest = why_never_negative(polynomial - ratio * (row.body - side), depth - 1)) {
                rest->rows.emplace_back(row.fact, ratio);
                return rest;
            }
        }
        return std::nullopt;
    }

    /// Whether the bounds imply the rows of j, once it has that value.
    [[nodiscard]] bool rows_allow(VariableId j, double value) {
        const Interval bounds = std::exchange(box_[j], {value, value});
        const bool allows = std::ranges::all_of(occurrences_[j].rows, [&](int i) {
            read(model_.constraints[i].body);
            const Interval range = model_.constraints[i].body.range(box_);
            return intersection(range, model_.constraints[i].sides) == range;
        });
        box_[j] = bounds;
        return allows;
    }

    [[nodiscard]] Work work() const { return work_; }

  private:
    void read(const ExactPolynomial& polynomial) {
        constexpr Work kWorkPerTerm = 0.1;  // An estimate for exact arithmetic.
        work_ += kWorkPerTerm * polynomial.size();
    }

    const ExactModel& model_;
    const IndexedVector<VariableId, Occurrences>& occurrences_;
    Box box_;
    Work work_ = 0;
};

}  // namespace

/// Fixes each unbounded variable along which the objective has a known sign of slope, such as a
/// price times the slack of a row, if no constraint stands in the way.
bool fix_monotone_variables(Reduction& reduction) {
    constexpr Work kBudget = 2e5;  // Each variable of a long row reads all of it.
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
        if (prover.work() > kBudget) break;
        // Proving a sign is slow on long rows, and of no use unless one of these is allowed.
        const auto is_allowed = [&](double value) {
            return std::isfinite(value) && prover.rows_allow(j, value);
        };
        if (slopes[j].empty() ||
            std::ranges::none_of(std::array{box[j].lower, box[j].upper, box[j].clamp(0)},
                                 is_allowed))
            continue;
        const ExactPolynomial slope(std::move(slopes[j]));
        const std::optional<Combination> rises = prover.why_never_negative(slope);
        const std::optional<Combination> falls = prover.why_never_negative(-slope);
        const auto best = Freedom{rises.has_value(), falls.has_value()}.best_in(box[j]);
        if (!best || !prover.rows_allow(j, *best)) continue;
        definitions.push_back({j, Number::datum(*best)});
        if (auto& proof = reduction.proof) {
            const Number sign = rises && (*best == box[j].lower || !falls) ? 1 : -1;
            const FactRef sure =
                proof->root().state(sign > 0 ? *rises : *falls, sign * slope, {.lower = 0});
            proof->note_loss({sign, {Factor::less(sure, 0), Factor::less(j, *best)}});
        }
    }
    return reduction.eliminate(std::move(definitions));
}

}  // namespace rltasl
