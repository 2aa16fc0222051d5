#include "expression/grid.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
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
    for (const VariableId j : monomial) product *= denominators[j];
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

int denominator_of(const ExactPolynomial& polynomial, const Denominators& denominators) {
    const double common = common_denominator(polynomial.terms(), 1, denominators);
    const auto becomes_whole = [&](const ExactTerm& term) {
        return (term.coefficient * common / monomial_denominator(term.monomial, denominators))
            .is_whole();
    };
    const bool is_exact = common > 0 && std::ranges::all_of(polynomial.terms(), becomes_whole);
    return is_exact ? static_cast<int>(common) : 0;
}

Interval gap_around_zero(const Grid& grid) {
    const std::optional<double> k = grid.count_nearest_zero();
    if (!k) return {0, 0};
    const auto values_at = [&](double count) {
        return grid.value_at(count).enclosure() + grid.residual;
    };
    const Interval nearest = values_at(*k);
    return {std::min(0.0, (nearest.lower < 0 ? nearest : values_at(*k - 1)).upper),
            std::max(0.0, (nearest.upper > 0 ? nearest : values_at(*k + 1)).lower)};
}

}  // namespace rltasl
