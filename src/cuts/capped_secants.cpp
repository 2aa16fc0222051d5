#include <algorithm>
#include <cmath>

#include "cuts/cut_sum.hpp"
#include "cuts/linearisation.hpp"
#include "cuts/separator.hpp"
#include "support/tolerances.hpp"

namespace rltasl {
namespace {

/// a·x² + b·x, with a > 0.
struct Parabola {
    VariableId x;
    double a;
    double b;

    [[nodiscard]] Ball at(double t) const { return (Ball(a) * t + b) * t; }
    [[nodiscard]] double vertex() const { return -b / (2 * a); }

    /// No value on the range is lower.
    [[nodiscard]] double least(Interval range) const {
        const auto slope_at = [&](double t) { return (Ball(2 * a) * t + b).enclosure(); };
        if (slope_at(range.lower).lower >= 0) return at(range.lower).enclosure().lower;
        if (slope_at(range.upper).upper <= 0) return at(range.upper).enclosure().lower;
        return (-(Ball(b) * b) / (4 * a)).enclosure().lower;
    }

    /// The part of the range over which to draw a secant that is nowhere below both the parabola
    /// and `cap`. It ends where the parabola rises through the cap, if that is on one side only.
    [[nodiscard]] Interval span_below(double cap, Interval range) const {
        constexpr double kOvershoot = 1 + 1e-9;  // So that the end is provably past the crossing.
        const double reach = kOvershoot * std::sqrt(cap / a + vertex() * vertex());
        const auto rises = [&](double from, double to) {
            return range.contains(to) && at(to).enclosure().lower >= cap &&
                   (at(to) - at(from)).enclosure().lower > 0;
        };
        if (rises(range.lower, vertex() + reach) && range.lower < vertex() + reach)
            return {range.lower, vertex() + reach};
        if (rises(range.upper, vertex() - reach) && vertex() - reach < range.upper)
            return {vertex() - reach, range.upper};
        return range;
    }
};

/// Σ parabolas + rest ≥ side, up to the inexactness of `row`.
struct ReverseConvexRow {
    const Constraint* row;
    std::vector<Parabola> parabolas;
    Polynomial rest;
    double side;
};

/// Cuts for rows that keep a sum of squares large, as those that keep two circles apart.
///
/// Once one square is so large that the row holds whatever the other terms are, its further growth
/// counts for nothing. So its secant may end there and not at the end of its range. This is Tuy's
/// concavity cut at a corner of the box, and in two variables it gives the convex hull.
class CappedSecantSeparator {
  public:
    static constexpr auto kTiming = Separator::Timing::kEveryRound;

    explicit CappedSecantSeparator(const LiftedModel& lifted) : lifting_(lifted.lifting) {
        for (const Constraint& row : lifted.model.constraints) {
            if (row.body.degree() != 2) continue;
            add(row, 1, row.sides.lower);
            add(row, -1, -row.sides.upper);
        }
    }

    [[nodiscard]] bool applies() const { return !rows_.empty(); }

    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) const {
        for (const ReverseConvexRow& row : rows_) {
            if (!is_violated(row, request.point)) continue;
            if (auto cut = cut_for(row, request.box)) cuts.push_back(std::move(*cut));
        }
    }

  private:
    void add(const Constraint& row, double sign, double side) {
        if (std::isinf(side)) return;
        std::vector<Parabola> parabolas;
        std::vector<Term> rest;
        for (const auto& [coefficient, monomial] : row.body.terms()) {
            const bool is_curved = monomial.degree() > 0 &&
                                   sign * row.body.coefficient({monomial[0], monomial[0]}) > 0;
            if (is_curved && monomial.degree() == 1) continue;
            if (is_curved && monomial[0] == monomial[1]) {
                parabolas.push_back(
                    {monomial[0], sign * coefficient, sign * row.body.coefficient({monomial[0]})});
            } else {
                rest.push_back({sign * coefficient, monomial});
            }
        }
        if (parabolas.empty()) return;
        rows_.push_back({&row, std::move(parabolas), Polynomial(std::move(rest)), side});
    }

    /// With the squares at their true values. Otherwise no secant can cut off the point.
    [[nodiscard]] bool is_violated(const ReverseConvexRow& row, const LiftedPoint& point) const {
        double sum = linearised(row.rest, lifting_, point);
        for (const auto& [x, a, b] : row.parabolas)
            sum += (a * point[Lifting::column(x)] + b) * point[Lifting::column(x)];
        return sum < row.side;
    }

    [[nodiscard]] static std::optional<Constraint> cut_for(const ReverseConvexRow& row,
                                                           const Box& box) {
        const Inexactness& inexactness = row.row->body.inexactness();
        double mass = std::abs(row.side);
        for (const auto& [coefficient, monomial] : row.row->body.terms())
            mass += std::abs(coefficient) * monomial.range(box).magnitude();
        if (!std::isfinite(mass)) return std::nullopt;
        const Ball side = Ball(row.side) - inexactness.absolute - inexactness.doubt -
                          2 * (inexactness.relative + kDataBlur) * mass;
        Ball shortfall = side - row.rest.range(box).lower;
        for (const Parabola& parabola : row.parabolas)
            shortfall = shortfall - parabola.least(box[parabola.x]);

        CutSum sum;
        bool is_capped = false;
        for (const Parabola& parabola : row.parabolas) {
            const Interval range = box[parabola.x];
            const auto [from, to] =
                parabola.span_below((shortfall + parabola.least(range)).enclosure().upper, range);
            is_capped = is_capped || Interval{from, to} != range;
            sum.add(Ball(parabola.a) * (Ball(from) + to) + parabola.b, {parabola.x});
            sum.add(-(Ball(parabola.a) * from * to), {});
        }
        if (!is_capped) return std::nullopt;
        for (const auto& [coefficient, monomial] : row.rest.terms()) sum.add(coefficient, monomial);
        sum.add(-side, {});
        return sum.cut_on(box);
    }

    const Lifting& lifting_;
    std::vector<ReverseConvexRow> rows_;
};

}  // namespace

std::unique_ptr<Separator> make_capped_secant_separator(const LiftedModel& lifted,
                                                        const RelaxationPlan& /*plan*/) {
    return make_shared_separator<CappedSecantSeparator>(lifted);
}

}  // namespace rltasl
