#include <Eigen/QR>
#include <algorithm>
#include <map>

#include "presolve/reduction.hpp"

namespace rltasl {
namespace {

/// Relaxations lose about 1e-14 of the size of a row's terms. Up to this size, that is a hundredth
/// of the default `feastol` and `absgap`.
constexpr double kHarmlessSize = 1e6;

/// Shifting a variable turns each of its monomials into all their divisors.
IndexedVector<VariableId, bool> shiftable_variables(const Reduction& reduction) {
    constexpr double kMostDivisors = 256;  // As many as a product of eight variables has.
    const ExactModel& model = reduction.model;
    IndexedVector<VariableId, bool> is_shiftable;
    for (const VariableId j : model.variables.ids()) {
        is_shiftable.push_back(reduction.is_removable(j) && !model.is_binary(j));
    }
    model.for_each_row([&](const ExactRow& row) {
        for (const ExactTerm& term : row.body.terms()) {
            if (term.monomial.divisor_count() <= kMostDivisors) continue;
            for (const VariableId j : term.monomial) is_shiftable[j] = false;
        }
    });
    return is_shiftable;
}

/// For the variables in large terms whose ranges are narrow and far from 0, a point of the range.
Point centres_of_far_ranges(const Reduction& reduction) {
    constexpr double kFar = 8;  // In widths. Nearer, a shift gains less than a digit.
    const ExactModel& model = reduction.model;
    Point centre(model.variables.size(), 0.0);
    IndexedVector<VariableId, bool> is_far;
    Point sizes;
    for (const Variable& variable : model.variables) {
        const Interval range = variable.bounds;
        const double nearest = std::abs(range.clamp(0));
        is_far.push_back(nearest > 0 && nearest >= kFar * range.width());
        sizes.push_back(std::min(range.magnitude(), std::max(nearest, kHarmlessSize)));
    }
    if (std::ranges::count(is_far.items(), true) == 0) return centre;
    const auto is_shiftable = shiftable_variables(reduction);
    model.for_each_row([&](const ExactRow& row) {
        for (const auto& [coefficient, monomial] : row.body.terms()) {
            if (std::abs(coefficient.nearest()) * monomial.value(sizes) < kHarmlessSize) continue;
            for (const VariableId j : monomial) {
                if (!is_far[j] || !is_shiftable[j]) continue;
                const Interval range = model.variables[j].bounds;
                centre[j] = Number(range.lower).is_whole() ? range.lower : shortest_in(range);
            }
        }
    });
    return centre;
}

/// The shift that best removes the terms just below the highest ones, by least squares. For a
/// quadratic this completes the square, and for (x − c)^k multiplied out it finds c.
Eigen::VectorXd depressing_shift(const ExactPolynomial& polynomial,
                                 const std::vector<VariableId>& variables) {
    std::map<Monomial, std::vector<const ExactTerm*>> multiples;
    for (const ExactTerm& term : polynomial.terms()) {
        term.monomial.for_each_power(
            [&](VariableId j, int) { multiples[term.monomial.without(j)].push_back(&term); });
    }
    const auto size = std::ssize(variables);
    Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(std::ssize(multiples), size);
    Eigen::VectorXd target = Eigen::VectorXd::Zero(matrix.rows());
    Eigen::Index count = 0;
    const auto is_highest = [&](const ExactTerm* t) { return !multiples.contains(t->monomial); };
    for (const auto& [monomial, terms] : multiples) {
        if (monomial.degree() == 0 || !std::ranges::all_of(terms, is_highest)) continue;
        for (const ExactTerm* term : terms) {
            const VariableId j = *std::ranges::mismatch(term->monomial, monomial).in1;
            matrix(count, std::ranges::lower_bound(variables, j) - variables.begin()) =
                term->monomial.exponent(j) * term->coefficient.nearest();
        }
        const double norm = matrix.row(count).lpNorm<Eigen::Infinity>();
        matrix.row(count) /= norm;
        target[count++] = -polynomial.coefficient(monomial).nearest() / norm;
    }
    return matrix.topRows(count).completeOrthogonalDecomposition().solve(target.head(count));
}

/// How far a value of the row's body is from its nearer side, or from 0 for the objective.
double distance_to_side(const ExactRow& row, double value) {
    if (row.sides == Interval{}) return std::abs(value);
    return std::min(std::abs(value - row.sides.lower), std::abs(value - row.sides.upper));
}

/// A point at which the polynomials with large constants are small: their terms cancel there.
Point centres_of_cancellation(const Reduction& reduction) {
    constexpr int kMostVariables = 200;  // The least squares are dense.
    constexpr int kMostTerms = 25'000;   // Room for a full quadratic in that many variables.
    constexpr double kLeastGain = 1e3;   // A shift adds terms, so it must save three digits.
    constexpr double kNoise = 1e-9;      // Of the least squares, which would hide a round number.
    const ExactModel& model = reduction.model;
    Point centre(model.variables.size(), 0.0);
    IndexedVector<VariableId, bool> is_shiftable;
    model.for_each_row([&](const ExactRow& row) {
        const double before = distance_to_side(row, row.body.constant().nearest());
        if (row.body.degree() < 2 || before < kHarmlessSize || row.body.size() > kMostTerms) return;
        const std::vector<VariableId> variables = row.body.variables();
        if (variables.size() > kMostVariables || reduction.deadline.reached()) return;
        if (is_shiftable.empty()) is_shiftable = shiftable_variables(reduction);
        const Eigen::VectorXd shift = depressing_shift(row.body, variables);
        std::vector<VariableId> moved;
        for (int k = 0; k < shift.size(); ++k) {
            const VariableId j = variables[k];
            if (!is_shiftable[j] || centre[j] != 0 || !std::isfinite(2 * shift[k])) continue;
            const Variable& variable = model.variables[j];
            const double noise = kNoise * std::abs(shift[k]);
            const double at = shortest_in({shift[k] - noise, shift[k] + noise});
            centre[j] =
                at == 0 ? 0 : variable.bounds.clamp(variable.is_integer ? std::round(at) : at);
            moved.push_back(j);
        }
        const double after = distance_to_side(row, row.body.estimate(centre).value.nearest());
        if (kLeastGain * after < before) return;
        for (const VariableId j : moved) centre[j] = 0;
    });
    return centre;
}

}  // namespace

/// Moves the origin to where large terms cancel, so that double holds what is left of them.
bool recentre_variables(Reduction& reduction) {
    const bool has_far_ranges = reduction.shift(centres_of_far_ranges(reduction));
    return reduction.shift(centres_of_cancellation(reduction)) || has_far_ranges;
}

}  // namespace rltasl
