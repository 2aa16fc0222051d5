#include <algorithm>
#include <array>
#include <set>

#include "cuts/separator.hpp"
#include "exact/ball.hpp"
#include "model/feasibility.hpp"
#include "proof/lemmas.hpp"

namespace rltasl {
namespace {

/// A shallower cut would not repay its row.
constexpr double kLeastImpliedDepth = 1e-3;

/// By how much a row's lower side rises in the case of a literal.
struct Lift {
    Literal literal;
    double amount;
    double gain;  ///< That, times how far the LP's point has the literal.
};

double share_of(Literal literal, const LiftedPoint& point) {
    const double value = point[Lifting::column(literal.binary)];
    return literal.value == 1 ? value : 1 - value;
}

/// At most one of the literals may hold at a time, and none may be of the row's variables.
Constraint raised(const Constraint& row, std::span<const Lift> lifts) {
    std::vector<Term> terms = row.body.terms();
    Ball side = row.sides.lower;
    for (const auto& [literal, amount, gain] : lifts) {
        terms.push_back({literal.value == 1 ? -amount : amount, {literal.binary}});
        if (literal.value == 0) side = side + amount;
    }
    return {.body = {std::move(terms), row.body.inexactness()},
            .sides = {side.enclosure().lower, kInfinity}};
}

/// If a value of a binary narrows a variable, the bound moves linearly between the two cases, and
/// the moves of cases that exclude each other add up. For a binary variable that is the cut of a
/// clique, and for a choice among regions it is the hull of their boxes. A tangent of a function of
/// the variable moves likewise, which gives the function's perspective.
class ImpliedBoundSeparator final : public Separator {
  public:
    explicit ImpliedBoundSeparator(const LiftedModel& lifted)
        : model_(lifted.model), graphs_of_(model_.variables.size()) {
        for (const Graph& graph : lifted.graphs) graphs_of_[graph.x].push_back(&graph);
    }

    [[nodiscard]] Timing timing() const override { return Timing::kForIntegers; }
    [[nodiscard]] Work work() const override { return work_; }

    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) override {
        std::vector<VariableId> binaries;
        for (const VariableId j : model_.variables.ids()) {
            if (model_.is_binary(j)) binaries.push_back(j);
        }
        const auto is_fractional = [&](VariableId b) {
            return !is_whole(request.point[Lifting::column(b)]);
        };
        // The budget may not reach all of them.
        const auto whole = std::stable_partition(binaries.begin(), binaries.end(), is_fractional);
        if (whole == binaries.begin()) return;
        for (const VariableId b : binaries) {
            for (const int value : {0, 1}) request.implications.probe_if_affordable({b, value});
        }

        std::set<std::vector<Literal>> cliques;
        for (const VariableId x : model_.variables.ids()) {
            for (const double sign : {1.0, -1.0}) separate_bound(x, sign, request, cliques, cuts);
        }
        separate_perspectives({binaries.begin(), whole}, request, cuts);
    }

  private:
    /// One cut for each function is enough for a round.
    struct Deepest {
        double depth = kLeastImpliedDepth;
        std::optional<Constraint> cut{};
    };

    /// `cliques` has those of this round, which each of their members would find again.
    void separate_bound(VariableId x, double sign, const SeparationRequest& request,
                        std::set<std::vector<Literal>>& cliques, std::vector<Constraint>& cuts) {
        const double always = sign > 0 ? request.box[x].lower : -request.box[x].upper;
        if (std::isinf(always)) return;
        const double slack = sign * request.point[Lifting::column(x)] - always;
        const std::vector<Lift> lifts = exclusive_lifts(x, sign, always, slack, request);
        if (lifts.empty()) return;
        if (model_.is_binary(x)) {
            std::vector<Literal> clique{{x, sign > 0 ? 0 : 1}};
            for (const Lift& lift : lifts) clique.push_back(lift.literal);
            std::sort(clique.begin(), clique.end());
            if (!cliques.insert(std::move(clique)).second) return;
        }
        Constraint cut = raised({sign * Polynomial(x), {always, kInfinity}}, lifts);
        if (request.proofs != nullptr) {
            (*request.proofs)[cuts.size()] = [&implications = request.implications, body = cut.body,
                                              b = lifts[0].literal.binary](ProofCase& proof,
                                                                           const Box& box) {
                return prove_by_probing(proof, ExactPolynomial(body), b, {}, implications, box);
            };
        }
        cuts.push_back(std::move(cut));
    }

    /// Lifts of the bound sign·x ≥ `always`, chosen greedily, whose gains exceed the point's
    /// `slack`; or none.
    [[nodiscard]] std::vector<Lift> exclusive_lifts(VariableId x, double sign, double always,
                                                    double slack,
                                                    const SeparationRequest& request) {
        constexpr std::size_t kMostLifts = 100;  // Each is compared with all the others.
        constexpr Work kWorkPerVisit = 0.01;
        constexpr double kLeastShare = 1e-6;  // Of the largest lift. Less would upset the LP.
        const std::span<const ImpliedBound> bounds = request.implications.bounds_on(x, sign);
        work_ += kWorkPerVisit * static_cast<double>(bounds.size());
        double excess = -slack;
        for (const auto& [literal, least] : bounds)
            excess += std::max(0.0, least - always) * share_of(literal, request.point);
        if (!(excess > kIntegrality)) return {};

        std::vector<Lift> lifts;
        for (const auto& [literal, least] : bounds) {
            const double amount = (Ball(least) - always).enclosure().lower;
            if (amount > 0 && request.box[literal.binary].contains(literal.value))
                lifts.push_back({literal, amount, amount * share_of(literal, request.point)});
        }
        std::ranges::stable_sort(lifts, std::greater<>{}, [](const Lift& lift) {
            return std::pair(lift.gain, lift.amount);
        });
        const std::size_t most =
            request.proofs != nullptr ? 1 : kMostLifts;  // A proof has one probe.
        std::vector<Lift> chosen;
        excess = -slack;
        for (const Lift& lift : lifts) {
            const auto is_exclusive = [&](const Lift& other) {
                work_ += kWorkPerVisit;
                return other.literal.binary != lift.literal.binary &&
                       request.implications.are_exclusive(other.literal, lift.literal);
            };
            if (chosen.size() >= most || (lift.gain <= 0 && excess <= 0)) break;
            if (!chosen.empty() && lift.amount < kLeastShare * chosen[0].amount) continue;
            if (!std::ranges::all_of(chosen, is_exclusive)) continue;
            chosen.push_back(lift);
            excess += lift.gain;
        }
        if (chosen.empty() || excess <= kLeastImpliedDepth * chosen[0].amount) return {};
        return chosen;
    }

    void separate_perspectives(std::span<const VariableId> binaries,
                               const SeparationRequest& request,
                               std::vector<Constraint>& cuts) const {
        if (model_.relations.empty()) return;
        IndexedVector<VariableId, Deepest> deepest(model_.variables.size());
        for (const VariableId b : binaries) {
            for (const Literal literal : {Literal{b, 0}, Literal{b, 1}}) {
                for (const auto& [x, range] :
                     request.implications.probe_if_affordable(literal).ranges) {
                    for (const Graph* graph : graphs_of_[x])
                        try_perspective(literal, range, *graph, request, deepest[graph->y]);
                }
            }
        }
        for (Deepest& best : deepest) {
            if (best.cut) cuts.push_back(std::move(*best.cut));
        }
    }

    /// The tangent is taken where the argument would be in the other case.
    static void try_perspective(Literal literal, Interval range, const Graph& graph,
                                const SeparationRequest& request, Deepest& best) {
        const Interval whole = request.box[graph.x];
        const Interval values = graph.f->range(range);
        if (!range.is_finite() || !values.is_finite() || values.is_empty()) return;
        const double x = request.point[Lifting::column(graph.x)];
        const double y = request.point[Lifting::column(graph.y)];
        const double share = share_of(literal, request.point);
        const double at = whole.clamp((x - share * range.clamp(x)) / (1 - share));
        for (const double sign : graph.signs) {
            const std::optional<Line> line = graph.f->line_below(sign, whole, at, -kInfinity);
            if (!line) continue;
            const double then = (sign * values - line->slope * range).lower;
            const double lift = round_down(then - line->intercept);
            const double violation = line->intercept + share * lift - (sign * y - line->slope * x);
            const double depth = violation / std::hypot(1, line->slope, lift);
            if (lift > 0 && depth > best.depth)
                best = {depth,
                        raised(graph.above(sign, *line), std::array{Lift{literal, lift, 0}})};
        }
    }

    const Model& model_;
    IndexedVector<VariableId, std::vector<const Graph*>> graphs_of_;
    Work work_ = 0;
};

}  // namespace

std::unique_ptr<Separator> make_implied_bound_separator(const LiftedModel& lifted,
                                                        const RelaxationPlan& plan) {
    if (plan.solves_milps || !lifted.model.has_integers()) return nullptr;
    return std::make_unique<ImpliedBoundSeparator>(lifted);
}

}  // namespace rltasl
