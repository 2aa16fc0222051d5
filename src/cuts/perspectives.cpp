#include <algorithm>
#include <map>

#include "cuts/cut_sum.hpp"
#include "cuts/linearisation.hpp"
#include "cuts/separator.hpp"
#include "structure/definitions.hpp"

namespace rltasl {
namespace {

/// A row has the product of `weight`, a linear form that is never negative, with f(argument).
struct Perspective {
    Polynomial weight;
    Monomial result;
    LinearForm argument;
    const Graph* graph;  ///< Null for a square.
};

/// Tangents times a weight. For d·f(x/d), as in the hull of a disjunction, the quotient's equation
/// makes these the tangents of the whole convex expression.
class PerspectiveSeparator {
  public:
    static constexpr auto kTiming = Separator::Timing::kEveryRound;

    explicit PerspectiveSeparator(const LiftedModel& lifted)
        : lifting_(lifted.lifting),
          box_(lifted.model.box()),
          definitions_(lifted.model),
          graph_of_(box_.size(), nullptr) {
        for (const Graph& graph : lifted.graphs) graph_of_[graph.y] = &graph;
        find_in(lifted.model.objective);
        for (const Constraint& row : lifted.model.constraints) find_in(row.body);
    }

    [[nodiscard]] bool applies() const { return !perspectives_.empty(); }

    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) const {
        constexpr double kLeastWeight = 1e-9;  // The argument is a quotient by it.
        constexpr double kLeastError = 1e-8;   // Relative, and inside an LP's tolerance.
        for (const Perspective& own : perspectives_) {
            const auto weighted = [&](const Monomial& monomial) {
                double sum = 0;
                for (const Term& term : own.weight.terms()) {
                    sum += term.coefficient * request.point[lifting_.at(term.monomial * monomial)];
                }
                return sum;
            };
            const double weight = weighted({});
            if (weight < kLeastWeight) continue;
            double x = own.argument.constant.nearest();
            for (const auto& [a, t] : own.argument.terms) x += a.nearest() * weighted({t}) / weight;
            const double y = weighted(own.result) / weight;
            const double error =
                own.graph != nullptr ? own.graph->error(x, y) : std::max(0.0, x * x - y);
            if (weight * std::abs(error) <= kLeastError * (1 + std::abs(y))) continue;
            if (auto cut = cut_at(own, x, y, error > 0 ? 1 : -1, request.box)) {
                cuts.push_back(std::move(*cut));
            }
        }
    }

  private:
    /// Groups a row's terms by the square or the result that they hold beside one more variable.
    void find_in(const Polynomial& body) {
        if (body.degree() < 2 || body.degree() > 3) return;
        std::map<Monomial, std::vector<Term>> weights;
        for (const Term& term : body.terms()) {
            const Monomial& monomial = term.monomial;
            monomial.for_each_power([&](VariableId j, int exponent) {
                if (exponent == 2) {
                    weights[{j, j}].push_back({term.coefficient, monomial.without(j).without(j)});
                } else if (graph_of_[j] != nullptr && monomial.degree() <= 2) {
                    weights[{j}].push_back({term.coefficient, monomial.without(j)});
                }
            });
        }
        for (auto& [result, terms] : weights) {
            Polynomial weight(std::move(terms));
            if (weight.degree() != 1) continue;
            if (weight.range(box_).upper <= 0) weight = -weight;
            if (weight.range(box_).lower >= 0) add(weight, result);
        }
    }

    void add(const Polynomial& weight, const Monomial& result) {
        if (result.degree() == 2) {
            perspectives_.push_back({weight, result, {.terms = {{1, result[0]}}}, nullptr});
            return;
        }
        const Graph* graph = graph_of_[result[0]];
        const auto has_columns = [&](const auto& term) {
            return std::ranges::all_of(weight.terms(), [&](const Term& own) {
                return lifting_.find(own.monomial * Monomial{term.second}).has_value();
            });
        };
        for (LinearForm& form : definitions_.of(graph->x)) {
            if (!std::ranges::all_of(form.terms, has_columns)) continue;
            perspectives_.push_back({weight, result, std::move(form), graph});
            return;
        }
    }

    /// weight·(sign·result − slope·argument − intercept) ≥ 0.
    [[nodiscard]] static std::optional<Constraint> cut_at(const Perspective& own, double x,
                                                          double y, double sign, const Box& box) {
        Ball slope;
        Ball intercept;
        if (own.graph == nullptr) {
            constexpr double kFarthest = 1e6;  // A tangent further out would drown an LP.
            x = box[own.result[0]].clamp(std::clamp(x, -kFarthest, kFarthest));
            slope = 2 * x;
            intercept = -(Ball(x) * x);
        } else {
            const auto line = own.graph->f->line_below(sign, box[own.graph->x], x, sign * y);
            if (!line) return std::nullopt;
            slope = {line->slope,
                     line->is_rounded ? kRoundedCut.relative * std::abs(line->slope) : 0};
            intercept = line->intercept;
        }
        CutSum sum;
        for (const auto& [c, monomial] : own.weight.terms()) {
            sum.add(sign * c, monomial * own.result);
            sum.add(-(c * (intercept + slope * own.argument.constant)), monomial);
            for (const auto& [a, t] : own.argument.terms)
                sum.add(-(c * slope * a), monomial * Monomial{t});
        }
        return sum.cut_on(box);
    }

    const Lifting& lifting_;
    Box box_;
    LinearDefinitions definitions_;
    IndexedVector<VariableId, const Graph*> graph_of_;
    std::vector<Perspective> perspectives_;
};

}  // namespace

std::unique_ptr<Separator> make_perspective_separator(const LiftedModel& lifted,
                                                      const RelaxationPlan& /*plan*/) {
    return make_shared_separator<PerspectiveSeparator>(lifted);
}

}  // namespace rltasl
