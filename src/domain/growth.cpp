#include <algorithm>
#include <map>
#include <optional>

#include "domain/propagator.hpp"

namespace rltasl {
namespace {

/// Far above the rounding of the data and of `std::pow`. The ranges found here are coarse anyway.
constexpr double kGrowthMargin = 1e-6;

/// A term a·xᵈ that is never negative on the box, and grows without end.
struct LeadingPower {
    double coefficient = 0;
    int exponent = 0;

    /// The largest |x| at which it is at most `level`.
    [[nodiscard]] double reach(double level) const {
        return std::pow(level / coefficient, 1.0 / exponent) * (1 + kGrowthMargin);
    }
};

using LeadingPowers = std::map<VariableId, LeadingPower>;

/// A term that is at least −size·levelʷᵉⁱᵍʰᵗ while no leading power exceeds the level.
struct Drag {
    double size;
    double weight;
};

bool is_pure_power(const Monomial& monomial) {
    return monomial.degree() > 1 && monomial[0] == monomial[monomial.degree() - 1];
}

LeadingPowers leading_powers(const Polynomial& body, double sign, const Box& box) {
    LeadingPowers powers;
    for (const auto& [coefficient, monomial] : body.terms()) {  // The highest degree comes last.
        if (!is_pure_power(monomial) || box[monomial[0]].is_finite()) continue;
        if ((sign * coefficient * monomial.range(box)).lower < 0) continue;
        powers[monomial[0]] = {std::abs(coefficient) * (1 - kGrowthMargin), monomial.degree()};
    }
    return powers;
}

/// Nothing if the term may fall faster than the leading powers rise.
std::optional<Drag> drag_of(const Term& term, const LeadingPowers& powers, const Box& box) {
    // Sums such as 1/3 + 2/3 must come to 1, so they are taken in whole numbers.
    constexpr std::int64_t kLargestDenominator = std::int64_t{1} << 40;
    std::int64_t numerator = 0;
    std::int64_t denominator = 1;
    double size = std::abs(term.coefficient) * (1 + kGrowthMargin);
    term.monomial.for_each_power([&](VariableId j, int exponent) {
        const auto power = powers.find(j);
        if (power == powers.end()) {
            size = times(size, std::pow(box[j].magnitude(), exponent));
        } else if (denominator < kLargestDenominator && numerator <= denominator) {
            size *= std::pow(power->second.reach(1), exponent);
            numerator = numerator * power->second.exponent + exponent * denominator;
            denominator *= power->second.exponent;
        } else {
            size = kInfinity;
        }
    });
    if (numerator > denominator || !std::isnormal(size)) return std::nullopt;
    return Drag{size, static_cast<double>(numerator) / static_cast<double>(denominator)};
}

/// A level t such that t − Σ size·tʷᵉⁱᵍʰᵗ exceeds `side` from there on. No weight is above 1, so
/// the share of t that is left only rises with t.
std::optional<double> level_beyond(std::span<const Drag> drags, double side) {
    constexpr int kMostDoublings = 200;  // Ranges beyond that are of no use to an LP.
    for (int doublings = 0; doublings < kMostDoublings; ++doublings) {
        const double level = std::ldexp(1, doublings);
        double taken = std::max(side, 0.0);
        for (const auto& [size, weight] : drags) taken += size * std::pow(level, weight);
        if (taken * (1 + kGrowthMargin) < level) return level;
    }
    return std::nullopt;
}

/// Finite ranges from a polynomial that is bounded above, and whose pure powers outgrow its other
/// terms, as x⁶ + y⁴ outgrows x⁴ + x·y. Intervals cannot see that, as they meet ∞ − ∞.
class GrowthPropagator final : public Propagator {
  public:
    explicit GrowthPropagator(const PropagatorSetup& setup) : model_(setup.rows.model) {
        const Box box = model_.box();
        const auto may_grow = [&](const Polynomial& body) {
            return std::ranges::any_of(body.terms(), [&](const Term& term) {
                return is_pure_power(term.monomial) && !box[term.monomial[0]].is_finite();
            });
        };
        uses_objective_ = may_grow(model_.objective);
        for (const Constraint& row : model_.constraints) {
            if (may_grow(row.body)) rows_.push_back(&row);
        }
    }

    [[nodiscard]] bool applies() const { return uses_objective_ || !rows_.empty(); }

    Tightening tighten(Domain& domain, const PropagationRequest& request) override {
        if (uses_objective_)
            confine(domain, model_.objective, 1, request.ceiling, {Reason::kObjective});
        if (request.since) return Tightening::kDone;
        // What a row shows at the root, it shows for the whole tree.
        for (const Constraint* row : rows_) {
            const Reason reason{static_cast<int>(row - model_.constraints.data())};
            confine(domain, row->body, 1, row->sides.upper, reason);
            confine(domain, row->body, -1, -row->sides.lower, reason);
        }
        return Tightening::kDone;
    }

  private:
    /// Uses sign·body ≤ side. If t is the largest leading power, the left is at least t less the
    /// drag of each term that can be negative.
    void confine(Domain& domain, const Polynomial& body, double sign, double side, Reason reason) {
        constexpr Work kWorkPerTerm = 0.05;  // Its range, twice.
        if (side == kInfinity) return;
        work_ += kWorkPerTerm * body.size();
        const LeadingPowers powers = leading_powers(body, sign, domain.box());
        if (powers.empty()) return;
        const Inexactness& inexactness = body.inexactness();
        std::vector<Drag> drags{{inexactness.absolute + inexactness.doubt, 0}};
        for (const Term& term : body.terms()) {
            const double least =
                (sign * term.coefficient * term.monomial.range(domain.box())).lower;
            if (least >= 0) continue;
            const std::optional<Drag> drag =
                least > -kInfinity ? Drag{-least, 0} : drag_of(term, powers, domain.box());
            if (!drag) return;
            drags.push_back(*drag);
        }
        const std::optional<double> level = level_beyond(drags, side);
        if (!level) return;
        for (const auto& [j, power] : powers) {
            const double reach = model_.variables[j].is_integer ? std::floor(power.reach(*level))
                                                                : power.reach(*level);
            // A box that lies further out is left for the intervals to refuse.
            const Interval range{domain[j].clamp(-reach), domain[j].clamp(reach)};
            static_cast<void>(domain.intersect(j, range, reason));
        }
    }

    const Model& model_;
    bool uses_objective_ = false;
    std::vector<const Constraint*> rows_;
};

}  // namespace

std::unique_ptr<Propagator> make_growth_propagator(const PropagatorSetup& setup) {
    if (setup.keeping == Keeping::kProvably) return nullptr;
    auto propagator = std::make_unique<GrowthPropagator>(setup);
    return propagator->applies() ? std::move(propagator) : nullptr;
}

}  // namespace rltasl
