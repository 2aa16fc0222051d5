#include <map>
#include <optional>

#include "presolve/reduction.hpp"
#include "structure/quadratic_forms.hpp"
#include "structure/squares.hpp"

namespace rltasl {
namespace {

class Diagonaliser {
  public:
    explicit Diagonaliser(Reduction& reduction)
        : reduction_(reduction), box_(reduction.model.box()) {}

    /// Takes a copy, since adding constraints moves them.
    [[nodiscard]] ExactRow rewritten(ExactRow row, Interval sides) {
        std::vector<ExactTerm> terms = row.body.terms();
        for (const ExactPolynomial& component : quadratic_components(row.body)) {
            if (reduction_.deadline.reached()) break;
            const SignedForm part(component, sides);
            const std::optional<Squares> squares = squares_for(part, row);
            if (!squares) continue;
            for (const ExactTerm& term : component.terms()) {
                terms.push_back({-term.coefficient, term.monomial});
            }
            ExactPolynomial slopes = unbounded_linear_part(row.body, component);
            for (const ExactTerm& term : slopes.terms()) {
                terms.push_back({-term.coefficient, term.monomial});
            }
            for (const auto& [weight, linear, pivot] : *squares) {
                const VariableId y = variable_for(linear);
                const Number slope = slopes.coefficient({pivot});
                terms.push_back({part.sign * weight, {y, y}});
                terms.push_back({slope, {y}});
                slopes = slopes - slope * linear;
            }
            terms.insert(terms.end(), slopes.terms().begin(), slopes.terms().end());
        }
        row.body = ExactPolynomial(std::move(terms));
        return row;
    }

  private:
    /// The linear terms in the form's variables, if any of those lacks a bound. Moved onto the
    /// squares, they let propagation find bounds.
    [[nodiscard]] ExactPolynomial unbounded_linear_part(const ExactPolynomial& body,
                                                        const ExactPolynomial& form) const {
        const std::vector<VariableId> variables = form.variables();
        if (std::ranges::all_of(variables, [&](VariableId j) { return box_[j].is_finite(); }))
            return {};
        std::vector<ExactTerm> terms;
        terms.reserve(variables.size());
        for (const VariableId j : variables) terms.push_back({body.coefficient({j}), {j}});
        return ExactPolynomial(std::move(terms));
    }

    /// Squares that may take the form's place in the row, which is charged with any difference.
    std::optional<Squares> squares_for(const SignedForm& part, ExactRow& row) const {
        std::optional<Squares> rough = rounded_squares(part.form);
        if (!rough) return std::nullopt;
        const bool has_full_rank = rough->size() == part.form.variables().size();
        // Otherwise it pays only if it leaves fewer variables to branch on.
        if (!part.is_pressed_down && has_full_rank) return std::nullopt;
        std::optional<Squares> exact = exact_squares(part.form);
        if (exact && exact->size() == rough->size()) return exact;
        if (has_full_rank) {
            if (auto below = squares_below(part.form)) return below;
        }
        // Branching can make a small form sharper than a large charge would leave it.
        constexpr std::size_t kSmallForm = 12;
        const double difference = difference_on(box_, part.form, *rough);
        const bool has_other_way = exact || part.form.variables().size() <= kSmallForm;
        if (std::isinf(difference) ||
            (has_other_way && difference > kLargestCharge * row.remaining_scale())) {
            return part.is_pressed_down ? exact : std::nullopt;
        }
        row.error = round_up(row.error + difference);
        return rough;
    }

    VariableId variable_for(const ExactPolynomial& form) {
        if (form.size() == 1) return form.terms()[0].monomial[0];
        const auto [entry, is_new] = variables_.try_emplace(form);
        if (is_new) entry->second = reduction_.introduce(form);
        return entry->second;
    }

    Reduction& reduction_;
    Box box_;
    std::map<ExactPolynomial, VariableId> variables_;
};

}  // namespace

/// Rewrites convex quadratic forms as sums of squares of new variables, so that tangents describe
/// them exactly and no branching is needed.
bool diagonalise_convex_forms(Reduction& reduction) {
    ExactModel& model = reduction.model;
    const int variable_count = model.variables.size();
    const std::size_t row_count = model.constraints.size();
    Diagonaliser diagonaliser(reduction);
    if (model.objective.body.degree() == 2) {
        model.objective = diagonaliser.rewritten(model.objective, kObjectiveSides);
    }
    for (std::size_t i = 0; i < row_count; ++i) {
        if (model.constraints[i].body.degree() != 2) continue;
        if (reduction.deadline.reached()) break;
        ExactRow row = diagonaliser.rewritten(model.constraints[i], model.constraints[i].sides);
        model.constraints[i] = std::move(row);
    }
    return model.variables.size() > variable_count;
}

}  // namespace rltasl
