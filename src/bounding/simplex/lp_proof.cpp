#include "bounding/simplex/lp_proof.hpp"

#include <utility>

#include "bounding/simplex/refinement.hpp"
#include "exact/long_fractions.hpp"

namespace rltasl {

Combination LinearRelaxation::combination_of(const lp::RowWeights& weights,
                                             const ModelFacts& facts) const {
    Combination combination;
    for (const VariableId j : lifted_.model.variables.ids()) {
        const Axis& axis = frame_[j];
        if (axis.is_plain()) continue;
        combination.frame.push_back({j, axis.offset, axis.scale, lp_.range(Lifting::column(j))});
    }
    for (const auto& [i, scaled] : weights) {
        const double weight = scaled * lp_.row_scale(i);
        const auto extra = i - static_cast<std::ptrdiff_t>(first_extra_row_);
        if (extra < 0) {
            combination.rows.emplace_back(facts.rows[i], weight);
        } else if (extra == std::ssize(extra_rows_)) {
            Fact limited = *facts.objective;
            limited.sides.upper = limited.sides.upper + ceiling_;
            combination.rows.emplace_back(std::make_shared<const Fact>(std::move(limited)), weight);
        } else if (const ExtraRow& row = extra_rows_[extra]; row.cut) {
            combination.rows.emplace_back(row.cut->fact, weight);
        } else {
            Product& product = combination.products.emplace_back(Product{weight, {}});
            for (const JSet::Slot& slot : layout_.j_sets[row.j_set].slots(frame_, row.choice)) {
                product.factors.push_back(Factor::less(slot.variable, slot.end));
                if (slot.is_upper) product.weight = -product.weight;
            }
        }
    }
    return combination;
}

LpProof::LpProof(const LinearRelaxation& relaxation, const SafeSolution& solution,
                 const ModelFacts& facts, std::optional<ExactPolynomial> cost)
    : lp_work_(relaxation.lp().work()), has_objective_(!cost && solution.bound < kInfinity) {
    if (cost && solution.bound < kInfinity) cost_ = std::move(*cost);
    const double scale = solution.bound < kInfinity ? relaxation.lp().cost_scale() : 1;
    lp::RowWeights weights;
    for (int i = 0; i < std::ssize(solution.grounds.multipliers); ++i) {
        const double y = solution.grounds.multipliers[i].nearest();
        if (y != 0) weights.emplace_back(i, scale * y);
    }
    combination_ = relaxation.combination_of(weights, facts);
    if (has_objective_) combination_.rows.emplace(combination_.rows.begin(), facts.objective, -1);

    const Lifting& lifting = relaxation.lifted().lifting;
    for (const int j : solution.grounds.cancelled) {
        cancelled_.emplace(lifting.monomial(ColumnId{j + 1}), cancelled_.size());
    }
    for (int j = 0; !cancelled_.empty() && j < lifting.variable_count(); ++j) {
        ranges_.push_back(relaxation.lp().ranges()[j]);
    }
}

void LpProof::make_exact(SafeSolution& solution, const Deadline& deadline) {
    if (cancelled_.empty()) return;
    std::vector<Number*> weights;
    for (auto& row : combination_.rows) weights.push_back(&row.second);
    for (Product& product : combination_.products) weights.push_back(&product.weight);
    std::vector<double> start;
    start.reserve(weights.size());
    for (const Number* weight : weights) start.push_back(weight->nearest());

    const bool is_ray = std::exchange(solution.bound, -kInfinity) == kInfinity;
    const ExactnessWatch watch;
    const Evaluation evaluation(combination_, ranges_);
    if (watch.is_exact()) {
        if (eliminate(evaluation, weights, is_ray, solution)) return;
        const LongFractions long_fractions;
        if (refine(evaluation, weights, start, deadline) && conclude(evaluation, is_ray, solution))
            return;
    }
    solution.reduced_costs.clear();
}

/// The quick way, which is that of the enclosures. Returns whether it has proved a bound.
bool LpProof::eliminate(const Evaluation& evaluation, std::span<Number* const> weights, bool is_ray,
                        SafeSolution& solution) {
    constexpr int kMostCorrections = 6;  // As many as the enclosures get.
    std::vector<double> freedom;
    freedom.reserve(weights.size());
    for (const Number* weight : weights) freedom.push_back(std::abs(weight->nearest()));
    if (has_objective_) freedom[0] = 0;
    const ExactnessWatch watch;
    for (int round = 0; round < kMostCorrections && watch.is_exact(); ++round) {
        if (!cancel(evaluation, weights, freedom)) continue;
        const std::size_t before = cancelled_.size();
        if (watch.is_exact() && conclude(evaluation, is_ray, solution)) return true;
        if (cancelled_.size() == before) break;
    }
    return false;
}

/// Looks for weights near `start` that leave no slope towards a vast end.
bool LpProof::refine(const Evaluation& evaluation, std::span<Number* const> weights,
                     std::span<const double> start, const Deadline& deadline) const {
    SignSystem system;
    std::map<Monomial, std::size_t> places;
    const auto form_of = [&](const Monomial& monomial) -> Equation<Number>& {
        const auto [place, is_new] = places.try_emplace(monomial, places.size());
        if (is_new) {
            const double far =
                cancelled_.contains(monomial) ? kWideColumn : std::numeric_limits<double>::max();
            const Interval range = monomial.range(ranges_);
            system.conditions.push_back(
                {{.constant = cost_.coefficient(monomial)},
                 {.may_be_negative = range.upper <= far, .may_be_positive = range.lower >= -far}});
        }
        return system.conditions[place->second].form;
    };
    for (const ExactTerm& term : cost_.variable_terms()) form_of(term.monomial);
    for (int i = 0; i < std::ssize(weights); ++i) {
        const auto& [polynomial, range] = evaluation.parts()[i];
        system.signs.push_back({range.upper.is_finite(), range.lower.is_finite()});
        for (const auto& [coefficient, monomial] : polynomial.variable_terms()) {
            Equation<Number>& form = form_of(monomial);
            if (i == 0 && has_objective_) {
                form.constant = form.constant - start[i] * coefficient;
            } else {
                form.entries.emplace_back(i, -coefficient);
            }
        }
    }
    std::erase_if(system.conditions, [](const SignCondition& c) { return c.signs.allow_all(); });
    Allowance allowance = allowance_for_exactness(deadline, lp_work_);
    const std::optional<RationalVector> exact = solution_near(system, start, allowance);
    for (int i = 0; exact && i < std::ssize(weights); ++i) {
        if (deadline.reached()) return false;
        *weights[i] = exact->number(i);
    }
    return exact.has_value();
}

/// Gives the solution what the weights prove, and returns whether that is finite. If not, the
/// columns that are to blame join those to cancel.
bool LpProof::conclude(const Evaluation& evaluation, bool is_ray, SafeSolution& solution) {
    const ExactnessWatch watch;
    const Enclosed sum = evaluation.sum();
    const ExactPolynomial rest = cost_ - sum.polynomial;
    const double bound = (rest.range(ranges_) + Interval{sum.range.lower.enclosure().lower}).lower;
    if (!rest.is_finite() || !watch.is_exact()) return false;
    if (bound > -kInfinity) {
        if (!is_ray || bound > 0) solution.bound = is_ray ? kInfinity : bound;
        for (int j = 0; !is_ray && j < ranges_.size(); ++j) {
            solution.reduced_costs[j] = rest.coefficient({VariableId{j}}).enclosure().clamp(0);
        }
        return true;
    }
    for (const ExactTerm& term : rest.terms()) {
        if (exact_range(term, ranges_).lower.is_finite()) continue;
        cancelled_.emplace(term.monomial, cancelled_.size());
    }
    return false;
}

/// Returns false if a weight came out with the wrong sign. It is then 0, and stays so.
bool LpProof::cancel(const Evaluation& evaluation, std::span<Number* const> weights,
                     std::vector<double>& freedom) const {
    constexpr double kOperationsPerEntry = 20;  // As the enclosures get.
    std::vector<Equation<Number>> slopes(cancelled_.size());
    for (const auto& [monomial, place] : cancelled_) {
        const Interval range = monomial.range(ranges_);
        slopes[place].constant = cost_.coefficient(monomial);
        slopes[place].rank =
            (std::isfinite(range.lower) ? 1 : 0) + (std::isfinite(range.upper) ? 1 : 0);
    }
    std::vector<Number> values;
    double budget = 1e4;
    for (int i = 0; i < std::ssize(weights); ++i) {
        values.push_back(*weights[i]);
        for (const auto& [coefficient, monomial] : evaluation.parts()[i].polynomial.terms()) {
            budget += kOperationsPerEntry;
            const auto found = cancelled_.find(monomial);
            if (found != cancelled_.end())
                slopes[found->second].entries.emplace_back(i, -coefficient);
        }
    }
    if (!solve_near(std::move(slopes), freedom, budget, values)) return true;
    bool are_signs_right = true;
    for (std::size_t i = 0; i < weights.size(); ++i) {
        if ((values[i] * evaluation.parts()[i].range).lower.is_finite()) continue;
        *weights[i] = 0;
        freedom[i] = 0;
        are_signs_right = false;
    }
    for (std::size_t i = 0; are_signs_right && i < weights.size(); ++i) *weights[i] = values[i];
    return are_signs_right;
}

}  // namespace rltasl
