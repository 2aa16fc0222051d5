#include <algorithm>
#include <optional>
#include <utility>

#include "presolve/steps.hpp"

namespace rltasl {
namespace {

/// The ways in which a variable may move without harm.
struct Freedom {
    bool may_fall;
    bool may_rise;

    /// The bound at which the variable is best, if there is one.
    [[nodiscard]] std::optional<double> best_in(Interval bounds) const {
        if (may_fall && may_rise) return bounds.clamp(0);
        constexpr double kLargest = 1e9;  // Substituting more would swamp the rest of a row.
        if (may_fall && std::abs(bounds.lower) < kLargest) return bounds.lower;
        if (may_rise && std::abs(bounds.upper) < kLargest) return bounds.upper;
        return std::nullopt;
    }
};

Freedom freedom_of_linear(const ExactModel& model, VariableId j, const Occurrences& own) {
    const Number cost = model.objective.body.coefficient({j});
    Freedom freedom{cost >= 0, cost <= 0};
    for (const int i : own.rows) {
        const ExactRow& row = model.constraints[i];
        const Interval sides = row.body.coefficient({j}) > 0 ? row.sides : -row.sides;
        freedom.may_fall &= std::isinf(sides.lower);
        freedom.may_rise &= std::isinf(sides.upper);
    }
    return freedom;
}

/// Proves the signs of polynomials from the bounds, and from a row or two.
class SignProver {
  public:
    SignProver(const ExactModel& model, const IndexedVector<VariableId, Occurrences>& occurrences)
        : model_(model), occurrences_(occurrences), box_(model.box()) {}

    /// It takes off a multiple of a row's slack that cancels the highest term, `depth` times.
    [[nodiscard]] bool is_never_negative(const ExactPolynomial& polynomial, int depth = 2) const {
        constexpr std::size_t kMostRows = 8;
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

bool fix_variables(Reduction& reduction) {
    // Propagation leaves a range this narrow, relatively, where the rows allow one value.
    constexpr double kThin = 1e-12;
    const ExactModel& model = reduction.model;
    const auto occurrences = find_occurrences(model);
    Point leverages;
    std::vector<ExactDefinition> definitions;
    for (const VariableId j : model.variables.ids()) {
        if (!reduction.is_removable(j)) continue;
        const Interval bounds = model.variables[j].bounds;
        const std::optional<double> best =
            occurrences[j].in_product ? std::nullopt
                                      : freedom_of_linear(model, j, occurrences[j]).best_in(bounds);
        if (best || bounds.is_point()) {
            definitions.push_back({j, Number::datum(best.value_or(bounds.lower))});
        } else if (bounds.is_finite() && bounds.width() <= kThin * bounds.magnitude() &&
                   !model.variables[j].is_integer) {
            if (leverages.empty()) leverages = find_leverages(model);
            if (bounds.width() * leverages[j] > kLargestCharge) continue;
            const double value = shortest_in(bounds);
            const double error = std::max(bounds.upper - value, value - bounds.lower);
            definitions.push_back({j, Number(value), round_up(error)});
        }
    }
    return reduction.eliminate(std::move(definitions));
}

bool solve_singleton_equations(Reduction& reduction) {
    ExactModel& model = reduction.model;
    IndexedVector<VariableId, bool> is_solved(model.variables.size(), false);
    std::vector<ExactDefinition> definitions;
    std::erase_if(model.constraints, [&](const ExactRow& row) {
        if (!row.sides.is_point() || row.error > 0 || row.body.degree() != 1 ||
            row.body.variable_terms().size() != 1) {
            return false;
        }
        const auto& [coefficient, monomial] = row.body.terms().back();
        const VariableId j = monomial[0];
        if (is_solved[j] || !reduction.is_removable(j) || coefficient.may_be_zero()) return false;
        const Variable& variable = model.variables[j];
        const Number value = row.net(row.sides.lower) / coefficient;
        // A value that the variable cannot take is left to propagation, which allows for doubt.
        const bool is_allowed = value.is_finite() && value >= variable.bounds.lower &&
                                value <= variable.bounds.upper &&
                                (!variable.is_integer || value.is_whole());
        if (is_allowed) definitions.push_back({j, value});
        is_solved[j] = is_allowed;
        return is_allowed;
    });
    return reduction.eliminate(std::move(definitions));
}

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
