#include "cuts/rounding/mir_proof.hpp"

#include <algorithm>

namespace rltasl {
namespace {

/// A coefficient that is no larger than the rounding formula's, for a distance from an end.
double rounded_coefficient(double coefficient, double fraction, bool is_integer) {
    const Ball rest = Ball(1) - fraction;
    if (!is_integer) return coefficient >= 0 ? 0 : (Ball(coefficient) / rest).enclosure().lower;
    const double whole = std::floor(coefficient);
    const Ball excess = Ball(coefficient) - whole - fraction;
    return excess.centre <= 0 ? whole : (whole + excess / rest).enclosure().lower;
}

}  // namespace

/// With distances d ≥ 0, the sum gives Σ g·d ≤ b. If b has the fraction f, then
///     Σ (⌊g⌋ + max(0, g − ⌊g⌋ − f)/(1 − f))·d + Σ min(0, g)/(1 − f)·d ≤ ⌊b⌋,
/// over the integer and the other distances (Nemhauser and Wolsey, 1990). Each step stays true if
/// a coefficient is lowered or the right side raised.
std::optional<LinearCut> MirProof::derive(const RowSum& proposal, double factor,
                                          const std::vector<char>& is_from_upper) {
    const int first_row = variables_.column_count();
    sum_.clear();
    for (const int v : proposal.support()) {
        if (v < first_row || proposal[v] == 0) continue;
        add_row(sum_, v - first_row, -factor * proposal[v]);
        sum_.add(v, factor * proposal[v]);
    }
    const auto end_of = [&](int v) {
        return is_from_upper[v] != 0 ? variables_[v].range.upper : variables_[v].range.lower;
    };
    Ball side;
    for (const int v : sum_.support()) {
        if (!sum_[v].is_zero()) side = side - sum_[v] * end_of(v);
    }
    const double right = side.enclosure().upper;
    const double fraction = (Ball(right) - std::floor(right)).enclosure().upper;
    if (!(fraction < 1)) return std::nullopt;
    right_ = right;
    fraction_ = fraction;

    cut_.clear();
    Ball upper = std::floor(right);
    for (const int v : sum_.support()) {
        if (sum_[v].is_zero() || variables_[v].range.is_point()) continue;
        const double direction = is_from_upper[v] != 0 ? -1 : 1;
        const double lowest = (direction > 0 ? sum_[v] : -sum_[v]).enclosure().lower;
        const double coefficient =
            direction * rounded_coefficient(lowest, fraction, variables_[v].is_integer);
        if (coefficient == 0) continue;
        upper = upper + Ball(coefficient) * end_of(v);
        if (v < first_row) {
            cut_.add(v, coefficient);
        } else {
            add_row(cut_, v - first_row, coefficient);
        }
    }
    return in_doubles(upper);
}

/// With ĝ for g rounded, down unless its fraction is above f, and c for the cut's coefficient:
/// where Σ ĝ·d ≤ ⌊b⌋, the cut lacks only Σ (ĝ − c)·d. Otherwise it is f/(1 − f) times that case's
/// bound, and the sum over 1 − f, and what is left of each distance.
MirSplit MirProof::split(const std::vector<char>& is_from_upper) const {
    const double f = fraction_;
    MirSplit split{.right = std::floor(right_), .fraction = f};
    for (const int v : sum_.support()) {
        if (sum_[v].is_zero()) continue;
        const LpVariable& variable = variables_[v];
        const int row = v - variables_.column_count();
        if (variable.range.is_point()) {
            if (row >= 0) split.rows[1].emplace_back(row, sum_[v].nearest() / (1 - f));
            continue;
        }
        const double direction = is_from_upper[v] != 0 ? -1 : 1;
        const double g = (direction > 0 ? sum_[v] : -sum_[v]).enclosure().lower;
        const double c = rounded_coefficient(g, f, variable.is_integer);
        const double whole = variable.is_integer ? std::ceil(c) : 0;
        if (whole != 0) {
            split.whole.push_back({v, direction * whole,
                                   direction > 0 ? variable.range.lower : variable.range.upper});
        }
        if (row < 0) continue;
        if (whole > c) {
            split.rows[0].emplace_back(row, direction * (whole - c));
        } else if (g > whole) {
            split.rows[1].emplace_back(row, direction * (g - whole) / (1 - f));
        }
    }
    return split;
}

void MirProof::add_row(SparseSum<Ball>& sum, int i, double weight) const {
    const lp::Rows& rows = variables_.rows();
    for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
        sum.add(rows.columns[k], Ball(weight) * rows.values[k]);
    }
    const lp::Rows& errors = variables_.lp().slope_errors;
    for (int k = errors.starts[i]; k < errors.starts[i + 1]; ++k) {
        sum.add(errors.columns[k], Ball(weight) * Ball(0, errors.values[k]));
    }
}

/// Each coefficient becomes a double that suits an engine, and the side is charged the difference.
std::optional<LinearCut> MirProof::in_doubles(Ball upper) const {
    constexpr double kLeastShare = 1e-6;  // Of the largest coefficient. Less upsets an engine.
    double least = 0;
    for (const int j : cut_.support()) {
        least = std::max(least, kLeastShare * std::abs(cut_[j].nearest()));
    }
    LinearCut cut;
    double activity = 0;
    double squares = 0;
    for (const int j : cut_.support()) {
        const Interval range = variables_[j].range;
        const Interval exact = cut_[j].enclosure();
        const bool is_tiny = exact.magnitude() < least;
        const auto charge = [&](double c) { return -((cut_[j] - c).enclosure() * range).lower; };
        double coefficient = is_tiny || range.is_point() ? 0 : cut_[j].nearest();
        if (!range.is_finite() && charge(coefficient) == kInfinity) {
            coefficient = std::isinf(range.upper) ? (is_tiny ? -least : exact.lower)
                                                  : (is_tiny ? least : exact.upper);
        }
        upper = upper + charge(coefficient);
        if (coefficient == 0) continue;
        cut.entries.emplace_back(j, coefficient);
        activity += coefficient * variables_[j].value;
        squares += coefficient * coefficient;
    }
    cut.upper = upper.enclosure().upper;
    cut.depth = (activity - cut.upper) / std::sqrt(squares);
    return std::isfinite(cut.depth) ? std::optional(std::move(cut)) : std::nullopt;
}

}  // namespace rltasl
