#include <array>

#include "cuts/separator.hpp"
#include "exact/ball.hpp"
#include "model/feasibility.hpp"
#include "proof/lemmas.hpp"

namespace rltasl {
namespace {

/// If a value of a binary narrows a variable, the bound moves linearly between the two cases. So
/// does a tangent of a function of that variable, which gives the function's perspective.
class ImpliedBoundSeparator final : public Separator {
  public:
    explicit ImpliedBoundSeparator(const LiftedModel& lifted)
        : model_(lifted.model),
          implications_(model_),
          box_(model_.box()),
          cases_(box_.size()),
          graphs_of_(box_.size()) {
        for (const Graph& graph : lifted.graphs) graphs_of_[graph.x].push_back(&graph);
    }

    [[nodiscard]] Timing timing() const override { return Timing::kForIntegers; }
    [[nodiscard]] Work work() const override { return fbbt_ ? fbbt_->work() : 0; }

    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) override {
        IndexedVector<VariableId, Deepest> deepest(box_.size());
        for (const VariableId b : box_.ids()) {
            const double value = request.point[Lifting::column(b)];
            if (!model_.is_binary(b) || is_whole(value)) continue;
            for (const int side : {0, 1}) {
                const Case when{b, side, side == 1 ? value : 1 - value};
                for (const Deduction& deduction : deductions_in(when)) {
                    if (deduction.variable == b) continue;
                    Deepest& best = deepest[deduction.variable];
                    try_bounds(when, deduction, request, best);
                    for (const Graph* graph : graphs_of_[deduction.variable]) {
                        try_perspective(when, deduction.range, *graph, request, deepest[graph->y]);
                    }
                }
            }
        }
        for (Deepest& best : deepest) {
            if (!best.cut) continue;
            if (request.proofs != nullptr) {
                (*request.proofs)[cuts.size()] = [this, best](ProofCase& proof, const Box& box) {
                    return prove_by_probing(proof, ExactPolynomial(best.cut->body), best.binary, {},
                                            implications_, box);
                };
            }
            cuts.push_back(std::move(*best.cut));
        }
    }

  private:
    struct Case {
        VariableId binary;
        int value;
        double share;  ///< How far the LP's point has it.
    };

    /// One cut for each variable is enough for a round.
    struct Deepest {
        double depth = 1e-3;  ///< A shallower cut would not repay its row.
        std::optional<Constraint> cut{};
        VariableId binary{};
    };

    /// Each binary is probed when it is first fractional, on the model's whole box.
    [[nodiscard]] const std::vector<Deduction>& deductions_in(const Case& when) {
        constexpr Work kBudget = 1e5;      // A tenth of a second.
        constexpr int kMostProducts = 50;  // A row with more is slow to propagate, and says little.
        if (!fbbt_) fbbt_.emplace(model_, kMostProducts);
        std::optional<std::vector<Deduction>>& known = cases_[when.binary][when.value];
        if (!known && work() < kBudget) known = fbbt_->probe(box_, when.binary, when.value);
        if (!known) known.emplace();
        return *known;
    }

    void try_bounds(const Case& when, const Deduction& deduction, const SeparationRequest& request,
                    Deepest& best) const {
        const VariableId x = deduction.variable;
        for (const double sign : {1.0, -1.0}) {
            const auto least = [&](Interval range) {
                return sign > 0 ? range.lower : -range.upper;
            };
            const double always = least(request.box[x]);
            const double then = least(deduction.range);
            const double violation =
                always + when.share * (then - always) - sign * request.point[Lifting::column(x)];
            if (!(then > always && violation > best.depth * (then - always))) continue;
            best = {violation / (then - always),
                    raised({sign * Polynomial(x), {always, kInfinity}}, when, then), when.binary};
        }
    }

    /// The tangent is taken where the argument would be in the other case.
    static void try_perspective(const Case& when, Interval range, const Graph& graph,
                                const SeparationRequest& request, Deepest& best) {
        const Interval whole = request.box[graph.x];
        const Interval values = graph.f->range(range);
        if (!range.is_finite() || !values.is_finite() || values.is_empty()) return;
        const double x = request.point[Lifting::column(graph.x)];
        const double y = request.point[Lifting::column(graph.y)];
        const double at = whole.clamp((x - when.share * range.clamp(x)) / (1 - when.share));
        for (const double sign : graph.signs) {
            const std::optional<Line> line = graph.f->line_below(sign, whole, at, -kInfinity);
            if (!line) continue;
            const double then = (sign * values - line->slope * range).lower;
            const double lift = then - line->intercept;
            const double violation =
                line->intercept + when.share * lift - (sign * y - line->slope * x);
            const double depth = violation / std::hypot(1, line->slope, lift);
            if (lift > 0 && depth > best.depth)
                best = {depth, raised(graph.above(sign, *line), when, then), when.binary};
        }
    }

    /// The row, whose lower side is at least `then` in the case.
    [[nodiscard]] static Constraint raised(const Constraint& row, const Case& when, double then) {
        const double always = row.sides.lower;
        const double lift = (Ball(then) - always).enclosure().lower;
        const Polynomial body =
            row.body - (when.value == 1 ? lift : -lift) * Polynomial(when.binary);
        const double lower = when.value == 1 ? always : (Ball(always) + lift).enclosure().lower;
        return {.body = {body.terms(), row.body.inexactness()}, .sides = {lower, kInfinity}};
    }

    const Model& model_;
    Implications implications_;
    Box box_;
    std::optional<Fbbt> fbbt_;
    IndexedVector<VariableId, std::array<std::optional<std::vector<Deduction>>, 2>> cases_;
    IndexedVector<VariableId, std::vector<const Graph*>> graphs_of_;
};

}  // namespace

std::unique_ptr<Separator> make_implied_bound_separator(const LiftedModel& lifted,
                                                        const RelaxationPlan& plan) {
    if (plan.solves_milps || !lifted.model.has_integers()) return nullptr;
    return std::make_unique<ImpliedBoundSeparator>(lifted);
}

}  // namespace rltasl
