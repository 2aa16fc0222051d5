#include "domain/interval_sum.hpp"

#include "exact/ball.hpp"
#include "model/feasibility.hpp"
#include "support/assertion.hpp"

namespace rltasl {
namespace {

Interval divided(Interval x, double divisor) {
    return divisor > 0 ? outward(x.lower / divisor, x.upper / divisor)
                       : outward(x.upper / divisor, x.lower / divisor);
}

/// Covers the rounding of the data, and that of a coefficient by presolve.
constexpr double kTermBlur = kDataBlur + kEpsilon;

/// A sum of the lower ends of ranges, from which one can be taken out again.
class LowerSum {
  public:
    void add(double end) {
        if (std::isinf(end)) {
            ++infinite_;
        } else {
            sum_ += end;
            mass_ += std::abs(end);
            share_ += static_cast<double>(kLongEpsilon);
        }
    }

    [[nodiscard]] double mass() const { return mass_; }
    [[nodiscard]] double total() const { return without(0); }

    [[nodiscard]] double without(double end) const {
        if (infinite_ > (std::isinf(end) ? 1 : 0)) return -kInfinity;
        return round_down(static_cast<double>(sum_ - (std::isinf(end) ? 0 : end)) - share_ * mass_);
    }

  private:
    long double sum_ = 0;
    double mass_ = 0;
    double share_ = kEpsilon;  ///< Of the mass, that rounding can have lost.
    int infinite_ = 0;
};

}  // namespace

IntervalSum::IntervalSum(const Polynomial& polynomial) : inexactness_(polynomial.inexactness()) {
    RLTASL_ASSERT(inexactness_.relative <= kEpsilon);
    for (const auto& [coefficient, monomial] : polynomial.terms()) {
        if (monomial.degree() == 1 && polynomial.coefficient(monomial * monomial) != 0) continue;
        const bool is_square = monomial.degree() == 2 && monomial[0] == monomial[1];
        summands_.push_back(
            {coefficient, monomial, is_square ? polynomial.coefficient({monomial[0]}) : 0});
    }
}

Interval IntervalSum::Summand::range(const Box& box) const {
    if (monomial.degree() == 1) return blurred(coefficient * box[monomial[0]], kTermBlur);
    const Interval plain = blurred(coefficient * monomial.range(box), kTermBlur);
    if (linear == 0) return plain;
    // a·x² + b·x = a·((x + h)² − h²), where h = b/2a.
    const Interval x = box[monomial[0]];
    const Interval h = half_ratio();
    return intersection(plain + blurred(linear * x, kTermBlur),
                        blurred(coefficient * (power(x + h, 2) - power(h, 2)), kTermBlur));
}

Interval IntervalSum::Summand::half_ratio() const {
    return blurred(divided({linear, linear}, 2 * coefficient), kTermBlur);
}

void IntervalSum::Summand::deduce(const Box& box, Interval value,
                                  std::vector<Deduction>& deductions) const {
    value = blurred(divided(value, coefficient), kTermBlur);
    if (monomial.degree() == 1) {
        deductions.push_back({monomial[0], value});
        return;
    }
    // An empty result is left for the range test to confirm, which allows for rounded data.
    const auto note = [&](VariableId j, Interval range) {
        if (!range.is_empty()) deductions.push_back({j, range});
    };
    if (linear != 0) {
        const Interval h = half_ratio();
        const Interval shifted = root(value + power(h, 2), 2, box[monomial[0]] + h);
        if (!shifted.is_empty()) note(monomial[0], shifted - h);
        return;
    }
    monomial.for_each_power([&](VariableId j, int exponent) {
        Interval others{1, 1};
        monomial.for_each_power([&](VariableId other, int other_exponent) {
            if (other != j) others = others * power(box[other], other_exponent);
        });
        const Interval own = quotient(value, others, power(box[j], exponent));
        if (!own.is_empty()) note(j, root(own, exponent, box[j]));
    });
}

Interval IntervalSum::range(const Box& box) const {
    Interval sum{-inexactness_.absolute, inexactness_.absolute};
    for (const Summand& summand : summands_) sum = sum + summand.range(box);
    return sum;
}

bool IntervalSum::deduce(const Box& box, Interval sides, std::vector<Interval>& scratch,
                         std::vector<Deduction>& deductions) const {
    if (sides == Interval{}) return true;
    if (scratch.size() < summands_.size()) scratch.resize(summands_.size());
    const std::span ranges(scratch);
    const double slack = inexactness_.absolute + inexactness_.doubt;
    sides = blurred(sides, kTermBlur) + outward(-slack, slack);
    LowerSum lower;
    LowerSum negated_upper;
    for (int k = 0; k < size(); ++k) {
        ranges[k] = summands_[k].range(box);
        lower.add(ranges[k].lower);
        negated_upper.add(-ranges[k].upper);
    }
    const double room_above = sides.upper - lower.total();
    const double room_below = -negated_upper.total() - sides.lower;
    // Rounded data excuse only a small share of the terms, however tiny those are.
    const double cancelled = inexactness_.doubt / kEpsilon;
    const auto excuse = [&](const LowerSum& terms, double side) {
        return std::min(kDataError * (1 + std::abs(side)),
                        kTypedDigits * (terms.mass() + cancelled + std::abs(side)));
    };
    if (room_above < -excuse(lower, sides.upper) ||
        room_below < -excuse(negated_upper, sides.lower))
        return false;
    const double room = std::min(room_above, room_below);
    for (int k = 0; k < size(); ++k) {
        if (ranges[k].is_finite() && ranges[k].width() <= std::max(room, 0.0)) continue;
        const Interval others{lower.without(ranges[k].lower),
                              -negated_upper.without(-ranges[k].upper)};
        const Interval needed = sides - others;
        // Clamping keeps a near miss from looking like a contradiction after a division.
        const Interval value{ranges[k].clamp(needed.lower), ranges[k].clamp(needed.upper)};
        if (value != ranges[k]) summands_[k].deduce(box, value, deductions);
    }
    return true;
}

}  // namespace rltasl
