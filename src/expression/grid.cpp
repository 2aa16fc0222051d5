#include "expression/grid.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <numeric>
#include <utility>

#include "support/tolerances.hpp"

namespace rltasl {
namespace {

/// One step of a finer grid would be within the tolerance of integrality.
constexpr double kFinestGrid = 1 / kIntegrality;

/// The least denominator of a fraction that is `x` but for rounded data, from the continued
/// fraction of x; or 0 if that is too large.
std::int64_t least_denominator(double x) {
    double previous = 0;
    double denominator = 1;
    for (double rest = x - std::floor(x); denominator <= kFinestGrid; rest -= std::floor(rest)) {
        const double numerator = x * denominator;
        if (std::abs(numerator - std::round(numerator)) <= kDataBlur * std::abs(numerator))
            return static_cast<std::int64_t>(denominator);
        rest = 1 / rest;
        previous = std::exchange(denominator, std::floor(rest) * denominator + previous);
    }
    return 0;
}

/// What makes the monomial whole, or 0.
double monomial_denominator(const Monomial& monomial, const Denominators& denominators) {
    double product = 1;
    for (const VariableId j : monomial) product *= denominators[j].common;
    return product <= kFinestGrid ? product : 0;
}

/// What makes each term nearly a whole multiple of `unit`, or 0.
double common_denominator(std::span<const ExactTerm> terms, double unit,
                          const Denominators& denominators) {
    std::int64_t common = 1;
    for (const auto& [coefficient, monomial] : terms) {
        const double own = monomial_denominator(monomial, denominators);
        if (own == 0) return 0;
        common = std::lcm(common, least_denominator(coefficient.nearest() / unit / own));
        if (common == 0 || static_cast<double>(common) > kFinestGrid) return 0;
    }
    return static_cast<double>(common);
}

}  // namespace

std::optional<double> Grid::count_nearest_zero() const {
    const double k = std::round((-origin / step).nearest());
    return std::abs(k) < 1 / kDataBlur ? std::optional(k) : std::nullopt;
}

std::optional<Grid> grid_of(const ExactPolynomial& polynomial, const Number& unit,
                            const Denominators& denominators, const Box& box) {
    const std::span<const ExactTerm> terms = polynomial.variable_terms();
    const double parts = common_denominator(terms, unit.nearest(), denominators);
    if (parts == 0) return std::nullopt;
    const Number step = unit / parts;
    std::vector<ExactTerm> count;
    std::vector<ExactTerm> residual;
    for (const auto& [coefficient, monomial] : terms) {
        const double own = monomial_denominator(monomial, denominators);
        const double steps = own * std::round((coefficient / step).nearest() / own);
        // The count gets a row, which must be no harder to solve than the polynomial's own.
        if (!(std::abs(steps) <= std::max(kFinestGrid, std::abs(coefficient.nearest()))))
            return std::nullopt;
        count.push_back({steps, monomial});
        residual.push_back({coefficient - step * steps, monomial});
    }
    return Grid{polynomial.constant(), step, ExactPolynomial(std::move(count)),
                ExactPolynomial(std::move(residual)).range(box)};
}

std::optional<Grid> grid_of(const ExactPolynomial& polynomial, const Denominators& denominators,
                            const Box& box) {
    if (polynomial.degree() == 0) return std::nullopt;
    const Number& last = polynomial.terms().back().coefficient;
    std::optional<Grid> own = grid_of(polynomial, last > 0 ? last : -last, denominators, box);
    if (own && own->is_exact()) return own;
    std::optional<Grid> decimal = grid_of(polynomial, 1, denominators, box);
    return decimal ? decimal : own;
}

Denominator denominator_of(const ExactPolynomial& polynomial, const Denominators& denominators) {
    std::int64_t common = 1;
    std::map<VariableId, int>
        powers;  // The highest, of each variable without a common denominator.
    for (const auto& [coefficient, monomial] : polynomial.terms()) {
        double own = 1;
        for (const VariableId j : monomial) {
            if (denominators[j].largest == 0) return {};
            if (denominators[j].common > 0) {
                own *= denominators[j].common;
            } else {
                powers[j] = std::max(powers[j], monomial.exponent(j));
            }
        }
        common = std::lcm(common, least_denominator(coefficient.nearest() / own));
        const auto parts = static_cast<double>(common);
        if (parts == 0 || parts > kFinestGrid || !(coefficient * parts / own).is_whole()) return {};
    }
    auto largest = static_cast<double>(common);
    for (const auto& [j, power] : powers) largest *= std::pow(denominators[j].largest, power);
    if (largest > kFinestGrid) return {};
    return {powers.empty() ? static_cast<int>(common) : 0, static_cast<int>(largest)};
}

Denominator denominator_of_quotient(Denominator p, Denominator q, double magnitude,
                                    double exponent) {
    const double largest = p.largest * std::pow(std::floor(q.largest * magnitude), exponent);
    return {.largest = largest <= kFinestGrid ? static_cast<int>(largest) : 0};
}

std::optional<Number> fraction_near(double x) {
    const auto parts = static_cast<double>(least_denominator(x));
    return parts > 0 ? std::optional(Number(std::round(x * parts)) / parts) : std::nullopt;
}

Interval gap_around_zero(const ExactPolynomial& polynomial, const Denominators& denominators,
                         const Box& box) {
    const std::optional<Grid> grid = grid_of(polynomial, denominators, box);
    if (!grid) {
        const int largest = denominator_of(polynomial, denominators).largest;
        const double least = largest > 0 ? round_down(1.0 / largest) : 0;
        return {-least, least};
    }
    const std::optional<double> k = grid->count_nearest_zero();
    if (!k) return {0, 0};
    const auto values_at = [&](double count) {
        return grid->value_at(count).enclosure() + grid->residual;
    };
    const Interval nearest = values_at(*k);
    return {std::min(0.0, (nearest.lower < 0 ? nearest : values_at(*k - 1)).upper),
            std::max(0.0, (nearest.upper > 0 ? nearest : values_at(*k + 1)).lower)};
}

}  // namespace rltasl
