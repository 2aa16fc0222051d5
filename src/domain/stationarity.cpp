#include <algorithm>
#include <utility>

#include "domain/propagator.hpp"

namespace rltasl {
namespace {

/// Tightening by the optimality conditions of variables that are in no constraint: at a global
/// minimum the objective cannot fall along one of them, unless it is at that end of its range.
/// This removes feasible points, but never an optimal one.
class Stationarity final : public Propagator {
  public:
    explicit Stationarity(const Model& model);

    [[nodiscard]] bool applies() const { return !slopes_.empty(); }
    Tightening tighten(Domain& domain, const PropagationRequest& request) override;

  private:
    struct Slope {
        VariableId variable;
        IntervalSum derivative;
    };

    [[nodiscard]] Tightening deduce(Domain& domain);

    const Model& model_;
    std::vector<Slope> slopes_;
    std::vector<Deduction> deductions_;
    std::vector<Interval> scratch_;
    int failures_ = 0;  ///< In a row.
    int skips_ = 0;     ///< Since the last try.
};

Stationarity::Stationarity(const Model& model) : model_(model) {
    // On an unbounded box there may be no minimum for the conditions to hold at.
    if (!std::ranges::all_of(model.box().items(), &Interval::is_finite)) return;
    IndexedVector<VariableId, bool> is_free(model.variables.size(), true);
    for (const Constraint& row : model.constraints) {
        for (const Term& term : row.body.terms()) {
            for (const VariableId j : term.monomial) is_free[j] = false;
        }
    }
    for (const Relation& relation : model.relations) {
        for (const VariableId j : relation.members) is_free[j] = false;
    }
    IndexedVector<VariableId, std::vector<Term>> derivatives(model.variables.size());
    for (const Term& term : model.objective.terms()) {
        term.monomial.for_each_power([&](VariableId j, int exponent) {
            // An integer moves by whole steps, which the derivative describes only if it is
            // constant.
            if (exponent > 1 && model.variables[j].is_integer) is_free[j] = false;
            if (is_free[j]) {
                derivatives[j].push_back({exponent * term.coefficient, term.monomial.without(j)});
            }
        });
    }
    for (const VariableId j : is_free.ids()) {
        // The blur of an IntervalSum covers the rounding of the coefficients.
        if (is_free[j]) slopes_.push_back({j, IntervalSum(Polynomial(std::move(derivatives[j])))});
    }
}

Tightening Stationarity::tighten(Domain& domain, const PropagationRequest& /*request*/) {
    // On a long objective it takes a fifth of a node's time, and may never narrow anything.
    constexpr int kFailuresPerSkip = 4;
    constexpr int kMostSkips = 15;
    if (skips_++ < std::min(failures_ / kFailuresPerSkip, kMostSkips)) return Tightening::kDone;
    skips_ = 0;
    const Domain::Mark before = domain.mark();
    const Tightening outcome = deduce(domain);
    failures_ = domain.mark() != before || outcome == Tightening::kEmpty ? 0 : failures_ + 1;
    return outcome;
}

Tightening Stationarity::deduce(Domain& domain) {
    constexpr Work kWorkPerTerm = 0.02;
    constexpr Reason kReason{Reason::kOptimality};
    const Box& box = domain.box();
    for (const auto& [j, derivative] : slopes_) {
        work_ += kWorkPerTerm * derivative.size();
        const Interval whole = model_.variables[j].bounds;
        const Interval slope = derivative.range(box);
        deductions_.clear();
        if (slope.lower > 0) deductions_.push_back({j, {whole.lower, whole.lower}});
        if (slope.upper < 0) deductions_.push_back({j, {whole.upper, whole.upper}});
        const Interval allowed{box[j].upper < whole.upper ? 0 : -kInfinity,
                               box[j].lower > whole.lower ? 0 : kInfinity};
        if (intersection(allowed, slope) != slope &&
            !derivative.deduce(box, allowed, scratch_, deductions_)) {
            return domain.refute({kReason});
        }
        for (const auto& [variable, range] : deductions_) {
            if (domain.tighten(variable, range, kReason) == Tightening::kEmpty)
                return Tightening::kEmpty;
        }
    }
    return Tightening::kDone;
}

}  // namespace

std::unique_ptr<Propagator> make_stationarity_propagator(const PropagatorSetup& setup) {
    if (setup.keeping != Keeping::kAnOptimum) return nullptr;
    auto propagator = std::make_unique<Stationarity>(setup.rows.model);
    return propagator->applies() ? std::move(propagator) : nullptr;
}

}  // namespace rltasl
