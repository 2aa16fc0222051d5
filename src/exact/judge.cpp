#include "exact/judge.hpp"

#include <algorithm>
#include <utility>

namespace rltasl {
namespace {

/// Only what is zero has so narrow an enclosure around zero, as sin x − sin x does.
bool is_tie(Interval value) {
    return value.contains(0) && value.magnitude() <= std::numeric_limits<double>::denorm_min();
}

/// The largest move that an enclosure of lower side − value may call for.
std::optional<double> decided_move(Interval move) {
    if (move.upper <= 0 || move.width() <= move.lower) return move.upper;
    return is_tie(move) ? std::optional(0.0) : std::nullopt;
}

}  // namespace

void SlopeSum::add(int variable, double slope) {
    int& place = places_[variable];
    if (place == kAbsent) {
        place = static_cast<int>(sums_.size());
        sums_.push_back({VariableId{variable}, 0});
    }
    sums_[place].value += slope;
}

std::vector<Linearisation::Slope> SlopeSum::take() {
    for (const Linearisation::Slope& sum : sums_) places_[index(sum.variable)] = kAbsent;
    return std::exchange(sums_, {});
}

std::optional<std::vector<Residual>> FeasibilityJudge::residuals(const Point& point) const {
    std::optional<std::vector<Residual>> rows = whole_.residuals(point);
    for (std::size_t i = 0; rows && i < std::min(rows->size(), is_dropped_.size()); ++i) {
        if (is_dropped_[i]) (*rows)[i] = {};
    }
    return rows;
}

std::optional<double> FeasibilityJudge::objective(const Point& point) const {
    return whole_.objective(point) ? std::optional(0.0) : std::nullopt;
}

std::vector<Linearisation> FeasibilityJudge::jacobian(const Point& point) const {
    return whole_.jacobian(point);
}

std::optional<Residual> decided_residual(Interval down, Interval up, Interval sides) {
    const std::optional<double> rise = decided_move(down);
    const std::optional<double> fall = decided_move(-up);
    if (!rise || !fall) return std::nullopt;
    // The ends of an equation's room differ only by the width of the enclosure.
    if (*rise > 0) return Residual{{*rise, std::max(*rise, -*fall)}, sides.lower};
    if (*fall > 0) return Residual{{std::min(*rise, -*fall), -*fall}, sides.upper};
    const double nearer = *rise > *fall ? sides.lower : sides.upper;
    return Residual{{*rise, -*fall}, std::isinf(nearer) ? 0 : nearer};
}

double largest_violation(const std::vector<Residual>& residuals) {
    double largest = 0;
    for (const Residual& residual : residuals) largest = std::max(largest, residual.violation());
    return largest;
}

bool is_sharp(Interval value) {
    constexpr double kDigits = 1e-13;  // A tenth of the gap that counts as rounding.
    return value.is_finite() && value.width() <= 2 * (kDigits * value.magnitude() +
                                                      std::numeric_limits<double>::denorm_min());
}

}  // namespace rltasl
