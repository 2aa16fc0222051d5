#include "expression/jumps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rltasl {
namespace {

/// The most that is lost in rounding two operands of that size.
double rounding_of(double size) {
    constexpr double kLargestSize = 1e12;  // It stands in for an infinite one.
    return kEpsilon * std::min(size, kLargestSize);
}

/// How far from a jump a point of the grid may be and yet be read as on it, or as across it. `miss`
/// is that distance without the residual, and `size` is that of the operands.
double noise_of(const Grid& grid, const Number& miss, double size) {
    return grid.residual.magnitude() + 2 * miss.doubt() + rounding_of(size);
}

/// Whether, of values that are `gap` apart, the noise can reach none but the nearest.
bool is_clear(double gap, double noise) { return 4 * noise < gap; }

/// Whether its rounded value is beyond dispute: either its data are exact, or it is one product or
/// quotient, which a modelling system rounds in the same way.
bool has_one_reading(const ExactPolynomial& operand) {
    const auto is_exact = [](const ExactTerm& term) { return term.coefficient.doubt() == 0; };
    if (std::ranges::all_of(operand.terms(), is_exact)) return true;
    const Number& factor = operand.terms()[0].coefficient;
    return operand.size() == 1 && operand.degree() <= 1 &&
           (factor.is_double() || (1 / factor).is_double());
}

/// Whether a > b where a − b is `miss` and the `residual`, which is nearly a tie.
std::optional<bool> is_greater_at_tie(const ExactPolynomial& a, const ExactPolynomial& b,
                                      const Number& miss, Interval residual) {
    const Number most = miss + residual.upper;
    if (most <= 0) return false;
    if (a.degree() > 0 && b.degree() > 0) return std::nullopt;
    const Number left = a.degree() == 0 ? a.constant() : b.constant() + most;
    if (left.nearest() <= (left - most).nearest()) return false;
    const bool is_certain = residual == Interval{0, 0} && has_one_reading(a) && has_one_reading(b);
    return is_certain ? std::optional(true) : std::nullopt;
}

/// A polynomial of whole values that is positive just where a > b. The grid is that of a − b.
std::optional<ExactPolynomial> whole_excess(const Expansion& a, const Expansion& b,
                                            const Grid& grid) {
    const std::optional<double> k = grid.count_nearest_zero();
    if (!k) return std::nullopt;
    const Number miss = grid.value_at(*k);
    const double noise = noise_of(grid, miss, std::min(a.range.magnitude(), b.range.magnitude()));
    if (!is_clear(grid.step.nearest(), noise)) return std::nullopt;
    const std::optional<bool> holds =
        std::abs(miss.nearest()) > noise
            ? miss > 0
            : is_greater_at_tie(a.polynomial, b.polynomial, miss, grid.residual);
    if (!holds) return std::nullopt;
    return grid.count - Number(*holds ? *k - 1 : *k);
}

/// A threshold for a − b that is clear of all its values, where these are fractions of a bounded
/// denominator, as quotients of integers are.
std::optional<double> clear_threshold(const Expansion& a, const Expansion& b,
                                      const ExactPolynomial& difference,
                                      const Denominators& denominators) {
    const std::optional<Number> meant = fraction_near(difference.constant().nearest());
    if (!meant) return std::nullopt;
    const Number miss = difference.constant() - *meant;
    const int largest = denominator_of(difference - miss, denominators).largest;
    if (largest == 0) return std::nullopt;
    const double gap = 1.0 / largest;
    const double size = std::min(a.range.magnitude(), b.range.magnitude());
    if (!is_clear(gap, std::abs(miss.nearest()) + rounding_of(size))) return std::nullopt;
    const std::optional<bool> holds = is_greater_at_tie(a.polynomial, b.polynomial, miss, {0, 0});
    if (!holds) return std::nullopt;
    return *holds ? -gap / 2 : gap / 2;
}

/// By how much a number must exceed `value` to be rounded to a larger double than that is.
Number room_above(const Number& value) {
    const double rounded = value.nearest();
    return Number(rounded) - value + (std::nextafter(rounded, kInfinity) - rounded) / 2;
}

}  // namespace

Expansion Jumps::is_greater(const Expansion& a, const Expansion& b) {
    const Expansion difference = a - b;
    const Interval range = algebra_.range_of(difference);
    if (const std::optional<Grid> grid =
            grid_of(difference.polynomial, algebra_.denominators(), algebra_.box())) {
        if (std::optional<ExactPolynomial> excess = whole_excess(a, b, *grid)) {
            const Interval counts =
                (1 / grid->step).enclosure() * (range - grid->origin.enclosure() - grid->residual);
            const Interval shift = excess->constant().enclosure();
            return is_positive(std::move(*excess), counts + shift);
        }
    }
    const Interval threshold = threshold_of(a, b, difference.polynomial);
    if (range.lower > threshold.upper) return constant_of(1);
    if (range.upper <= threshold.lower) return constant_of(0);
    return results_.of({FunctionKind::Family::kThresholdTest, threshold.lower, threshold.upper},
                       difference);
}

/// a > b holds where a − b is above this range, and fails where it is not above its lower end.
Interval Jumps::threshold_of(const Expansion& a, const Expansion& b,
                             const ExactPolynomial& difference) const {
    if (const std::optional<double> clear =
            clear_threshold(a, b, difference, algebra_.denominators()))
        return {*clear, *clear};
    if (algebra_.is_double(a.polynomial) && algebra_.is_double(b.polynomial)) return {0, 0};
    if (a.polynomial.degree() > 0 && b.polynomial.degree() > 0) {
        // Larger operands are covered by the blur that each term of a row gets, and a wider
        // threshold would weaken the bounds for small ones.
        constexpr double kLargestSize = 1e6;
        return {0, kEpsilon * std::min({a.range.magnitude(), b.range.magnitude(), kLargestSize})};
    }
    const Number room =
        room_above(b.polynomial.degree() == 0 ? b.polynomial.constant() : -a.polynomial.constant());
    if (!room.is_finite()) return {0, kInfinity};
    // A number halfway between two doubles may be rounded either way.
    return {round_down(room.enclosure().lower), room.enclosure().upper};
}

Expansion Jumps::is_positive(ExactPolynomial whole, Interval range) {
    Expansion operand{std::move(whole), range};
    range = algebra_.range_of(operand);
    operand.range = {std::ceil(range.lower), std::floor(range.upper)};
    if (operand.range.lower > 0) return constant_of(1);
    if (operand.range.upper <= 0) return constant_of(0);
    if (operand.range == Interval{0, 1}) return operand;
    return results_.of({FunctionKind::Family::kWholeTest}, operand);
}

Expansion Jumps::floor(const Expansion& a) {
    if (algebra_.is_whole(a.polynomial)) return algebra_.shared(a, 1);
    const std::optional<Grid> grid =
        grid_of(a.polynomial, 1, algebra_.denominators(), algebra_.box());
    std::optional<ExactPolynomial> whole = grid ? whole_numerator(a, *grid) : std::nullopt;
    if (!whole) {
        // Less than the least distance of a fraction from a whole number moves it off the jumps.
        const int largest = denominator_of(a.polynomial, algebra_.denominators()).largest;
        const bool has_gap =
            largest > 0 && is_clear(1.0 / largest, rounding_of(a.range.magnitude()));
        return results_.of(
            {FunctionKind::Family::kFloor},
            has_gap ? a + constant_of(shortest_in({0.25 / largest, 0.5 / largest})) : a);
    }
    const double divisor = (1 / grid->step).nearest();
    Expansion numerator{std::move(*whole), divisor * a.range + Interval{-2, 1}};
    numerator.range = algebra_.range_of(numerator);
    if (divisor == 1) return algebra_.shared(std::move(numerator), 1);
    return results_.of({FunctionKind::Family::kWholeFloor, divisor}, numerator);
}

/// A polynomial n of whole values, such that the floor of `a` is that of n times the grid's step.
std::optional<ExactPolynomial> Jumps::whole_numerator(const Expansion& a, const Grid& grid) {
    // A relative error of up to this, as that of 0.1, is rounded away at every whole number.
    constexpr double kLostError = kEpsilon / 4;
    if (const std::optional<Number> step = ratio_of(a.polynomial, grid.count);
        step && grid.origin.is_zero() &&
        (*step / grid.step - 1).enclosure().magnitude() <= kLostError)
        return grid.count;

    const std::optional<double> k = grid.count_nearest_zero();
    if (!k) return std::nullopt;
    const Number miss = grid.value_at(*k);
    const double noise = noise_of(grid, miss, a.range.magnitude());
    if (!is_clear(grid.step.nearest(), noise)) return std::nullopt;
    const ExactPolynomial nearest = grid.count - Number(*k);
    if (miss + grid.residual.lower >= 0) return nearest;
    if (miss < -noise) return nearest - Number(1);
    const std::optional<ExactPolynomial> lack = shortfall(a, grid, *k);
    return lack ? std::optional(nearest - *lack) : std::nullopt;
}

/// Where the count less `offset` would make `a` whole, this is 1 if `a` is rounded to just under
/// that, and otherwise 0. Elsewhere it may be either, since one step less changes no floor there.
std::optional<ExactPolynomial> Jumps::shortfall(const Expansion& a, const Grid& grid,
                                                double offset) {
    constexpr double kMostJumps = 10'000;     // They take some milliseconds.
    constexpr std::size_t kMostChanges = 16;  // Each needs a binary.
    if (grid.count.size() != 1) return std::nullopt;
    const double stride = grid.count.terms()[0].coefficient.nearest();
    const Number slope = a.polynomial.terms().back().coefficient / stride;
    const double divisor = (1 / grid.step).nearest();
    const Interval counts = grid.count.range(algebra_.box());
    const double first = std::ceil((counts.lower - offset) / divisor);
    const double jumps = std::floor((counts.upper - offset) / divisor) - first + 1;
    if (!(jumps <= kMostJumps) || counts.magnitude() > 1 / kEpsilon) return std::nullopt;
    algebra_.count_work(jumps);
    const bool is_whole = algebra_.is_whole(grid.count);

    std::vector<double> changes;  // The counts at which it turns to 1, to 0, to 1 and so on.
    for (int n = 0; n < jumps; ++n) {
        const double count = (first + n) * divisor + offset;
        if (is_whole && std::fmod(count, stride) != 0) continue;
        const bool is_short = (grid.origin + slope * count).nearest() < first + n;
        if (is_short != (changes.size() % 2 == 1)) changes.push_back(count);
    }
    if (changes.size() > kMostChanges || (!changes.empty() && !has_one_reading(a.polynomial)))
        return std::nullopt;
    ExactPolynomial lack;
    for (double sign = 1; const double count : changes) {
        lack = lack + Number(sign) * is_positive(grid.count - Number(count - 1)).polynomial;
        sign = -sign;
    }
    return lack;
}

}  // namespace rltasl
