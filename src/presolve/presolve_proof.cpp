#include "presolve/presolve_proof.hpp"

#include <algorithm>
#include <utility>

#include "presolve/restatement.hpp"
#include "rlt/frame.hpp"
#include "support/user_error.hpp"

namespace rltasl {
namespace {

/// Gives polynomials as the checker reads them, with no defined variable left.
class Expansions {
  public:
    Expansions(int variable_count, std::span<const ExactDefinition> definitions)
        : values_(variable_count, nullptr) {
        polynomials_.reserve(definitions.size());
        for (const ExactDefinition& definition : definitions) {
            values_[definition.variable] = &polynomials_.emplace_back(of(definition.value));
        }
    }

    [[nodiscard]] ExactPolynomial of(const ExactPolynomial& polynomial) const {
        constexpr double kMostTerms = 2e6;  // Within the checker's limit, and seconds of work.
        if (!is_affected(polynomial, values_)) return polynomial;
        double count = 0;
        for (const ExactTerm& term : polynomial.terms()) {
            double own = 1;
            for (const VariableId j : term.monomial)
                own *= values_[j] != nullptr ? values_[j]->size() : 1;
            count += own;
        }
        if (count <= kMostTerms) {
            ExactPolynomial expansion = substituted(polynomial, values_);
            if (expansion.is_finite()) return expansion;
        }
        throw UserError(UserError::Kind::kUnsupportedModel,
                        "its products are too large to multiply out");
    }

  private:
    std::vector<ExactPolynomial> polynomials_;
    Substitution values_;
};

/// The ranges of the variables that are in no row, and along which the objective is concave.
Box find_vertex_ranges(const ExactModel& model) {
    constexpr Interval kNone{kInfinity, -kInfinity};
    Box ranges = model.box();
    for (const ExactRow& row : model.constraints) {
        for (const VariableId j : row.body.variables()) ranges[j] = kNone;
    }
    for (const Relation& relation : model.relations) {
        for (const VariableId j : relation.members) ranges[j] = kNone;
    }
    for (const ExactTerm& term : model.objective.body.terms()) {
        if (term.monomial.degree() == 2 && term.coefficient < 0) continue;
        term.monomial.for_each_power([&](VariableId j, int exponent) {
            if (exponent > 1) ranges[j] = kNone;
        });
    }
    for (const VariableId j : ranges.ids()) {
        if (!model.variables[j].is_integer) continue;
        ranges[j] = {std::ceil(ranges[j].lower), std::floor(ranges[j].upper)};
    }
    return ranges;
}

}  // namespace

void check_expansions(const ExactModel& model) {
    if (model.definitions.empty()) return;
    const Expansions expansions(model.variables.size(), model.definitions);
    model.for_each_row([&](const ExactRow& row) { static_cast<void>(expansions.of(row.body)); });
}

PresolveProof::PresolveProof(Proof& proof, ExactModel& model,
                             std::span<const ExactDefinition> definitions)
    : root_(proof, std::ssize(model.constraints) - std::ssize(definitions) + 1),
      vertex_ranges_(find_vertex_ranges(model)) {
    const std::int64_t own_rows = root_.last_fact();
    const Expansions expansions(model.variables.size(), definitions);
    for (std::int64_t i = own_rows; const ExactDefinition& definition : definitions) {
        model.constraints[i++].fact = define(definition.variable, definition.value, {});
    }
    for (std::int64_t i = 0; i < own_rows; ++i) {
        ExactRow& row = model.constraints[i];
        row.fact = std::make_shared<const Fact>(
            Fact{i, expansions.of(row.body), ExactRange::of(row.sides)});
    }
    // The model's fact is z − f = 0. Its negative is like a row, if z is left out.
    model.objective.fact =
        root_.keep({.rows = {{std::make_shared<const Fact>(Fact{own_rows}), -1}}},
                   {expansions.of(model.objective.body), {.upper = 0}});
    if (!vouch_for(model)) proof.abandon("its translation has no exact proof");
}

FactRef PresolveProof::define(VariableId t, const ExactPolynomial& value, Interval range) {
    const FactRef definition = root_.define(t, value);
    if (range != Interval{}) root_.tighten(*definition, std::array{Deduction{t, range}});
    rewrites_[t] = {definition, 0, 1, value};
    return root_.keep({.rows = {{definition, -1}}}, {-definition->body, {0, 0}});
}

bool PresolveProof::may_move_to_vertex(VariableId j, Interval range) const {
    return index(j) < vertex_ranges_.size() && vertex_ranges_[j] == range;
}

void PresolveProof::note_elimination(std::span<const ExactDefinition> definitions, const Box& box) {
    rewrites_.clear();
    std::map<VariableId, const ExactDefinition*> open;
    for (const ExactDefinition& definition : definitions) {
        const VariableId j = definition.variable;
        const Number value = definition.value.constant();
        const bool is_fixed = definition.value.degree() == 0 && value.is_double() &&
                              box[j].width() <= 2 * definition.error;
        if (!is_fixed) {
            open[j] = &definition;
        } else if (box[j] == Interval{value.nearest(), value.nearest()}) {
            fixings_[j] = {j, value.nearest(), 0, {1, 1}};
        } else {
            fixings_[j] = {j, value.nearest(), 1, Axis::shifted(box[j], value.nearest()).range};
        }
    }
    if (open.empty()) return;
    for (const FactRef& fact : facts_) {
        for (const auto& [slope, monomial] : fact->body.terms()) {
            const auto found = monomial.degree() == 1 ? open.find(monomial[0]) : open.end();
            if (found == open.end()) continue;
            const ExactPolynomial& value = found->second->value;
            if (std::abs(fact->body.size() - value.size() - 1) > 1) continue;
            const ExactPolynomial side = fact->body - slope * (found->first - value);
            const double reach = 2 * found->second->error * std::abs(slope.nearest());
            const auto is_near = [&](const Number& end) {
                return std::abs((end - side.constant()).nearest()) <= reach;
            };
            const int sides =
                (is_near(fact->sides.lower) ? 1 : 0) + (is_near(fact->sides.upper) ? 1 : 0);
            // A variable that moves to an end of its range has only made its rows weaker.
            const Interval range = box[found->first];
            const bool needs_equation =
                value == Number(range.lower) || value == Number(range.upper);
            if (side.degree() > 0 || sides < (needs_equation ? 2 : 1)) continue;
            rewrites_[found->first] = {fact, side.constant(), slope, value};
            if (sides == 2) open.erase(found);
        }
    }
}

void PresolveProof::note_inferences(const ExactModel& model, const Model& view,
                                    std::span<const Inference> inferences) {
    Box box = view.box();
    add_inferences(root_, view, facts_of(model), inferences, box);
}

bool PresolveProof::vouch_for(ExactModel& model) {
    const Box box = model.box();
    model.objective.sides = {-kInfinity, 0};
    model.for_each_row([&](ExactRow& row) {
        has_failed_ = has_failed_ || !restate(row, model, box, &row == &model.objective);
    });
    model.objective.sides = {};
    facts_ = facts_of(model);
    rewrites_.clear();
    fixings_.clear();
    losses_.clear();
    return !has_failed_;
}

bool PresolveProof::restate(ExactRow& row, const ExactModel& model, const Box& box,
                            bool is_objective) {
    if (!row.fact) return false;
    if (row.fact->body == row.body && range_of(row).contains(row.fact->sides)) return true;
    const auto accepts = [&](const Combination& combination) {
        if (!fit(row, Evaluation(combination, box).range_of(row.body), box, is_objective))
            return false;
        row.fact = root_.state(combination, row.body, range_of(row),
                               is_objective ? -ExactPolynomial(Numbering::kObjective) : Number());
        return true;
    };
    Combination combination = by_rewriting(row, model);
    for (std::size_t k = 0; is_objective && k < losses_.size(); ++k) {
        combination.products.push_back({-losses_[k].weight, losses_[k].factors});
    }
    if (accepts(combination)) return true;
    if (add_dominated_squares(combination, row, box) && accepts(combination)) return true;
    if (is_objective) return false;
    return accepts(as_multiple(row)) || prove_by_switches(root_, row, model, box);
}

/// The row's old fact, and the multiples of equations that turn it into the new row.
Combination PresolveProof::by_rewriting(const ExactRow& row, const ExactModel& model) {
    Combination combination{.rows = {{row.fact, 1}}};
    for (const VariableId j :
         fixings_.empty() ? std::vector<VariableId>() : row.fact->body.variables()) {
        if (const auto found = fixings_.find(j); found != fixings_.end()) {
            combination.frame.push_back(found->second);
        }
    }
    if (!fixings_.empty() && rewrites_.empty()) return combination;

    std::map<VariableId, std::vector<ExactTerm>> quotients;
    std::map<VariableId, std::vector<ExactTerm>> quotients_by_squares;
    const auto is_rewritten = [&](VariableId j) { return rewrites_.contains(j); };
    const auto is_square = [&](VariableId a, VariableId b) { return a == b && model.is_binary(a); };
    for (ExactPolynomial rest = row.body - row.fact->body; rest.size() > 0;) {
        std::vector<ExactTerm> next;
        for (const auto& [coefficient, monomial] : rest.terms()) {
            if (const auto x = std::ranges::find_if(monomial, is_rewritten); x != monomial.end()) {
                const Rewrite& rewrite = rewrites_.at(*x);
                const Monomial others = monomial.without(*x);
                quotients[*x].push_back({coefficient / rewrite.slope, others});
                for (const ExactTerm& term : rewrite.value.terms()) {
                    next.push_back({coefficient * term.coefficient, others * term.monomial});
                }
            } else if (const auto b = std::ranges::adjacent_find(monomial, is_square);
                       b != monomial.end() && rewrites_.empty()) {
                quotients_by_squares[*b].push_back({coefficient, monomial.without(*b).without(*b)});
                next.push_back({coefficient, monomial.without(*b)});
            }
        }
        rest = ExactPolynomial(std::move(next));
    }
    for (auto& [x, terms] : quotients) {
        const Rewrite& rewrite = rewrites_.at(x);
        combination.add_multiple(rewrite.equation, rewrite.side, ExactPolynomial(std::move(terms)));
    }
    for (auto& [b, terms] : quotients_by_squares) {
        combination.add_multiple(square_of_binary(b), 0, ExactPolynomial(std::move(terms)));
    }
    return combination;
}

FactRef PresolveProof::square_of_binary(VariableId b) {
    FactRef& fact = squares_[b];
    if (!fact) fact = root_.state({}, exact_power(b, 2) - b, {0, 0});
    return fact;
}

}  // namespace rltasl
