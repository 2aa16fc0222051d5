#include "repair/iterate.hpp"

#include <utility>

#include "exact/number.hpp"
#include "support/tolerances.hpp"

namespace rltasl {
namespace {

/// Programs print data in 15 digits, and a sum gathers some tens of such errors.
constexpr double kLastDigits = 1e-13;

/// What an exact step may leave of a miss, in the measure of `feastol` and up to its default. Vast
/// terms that cancel, as in price·slack, would otherwise excuse any value of the others.
constexpr Interval kRemainders{1e-9, 1e-6};

Iterate::Row row_at(const Residual& residual, const Linearisation& linear, const Box& box,
                    const Point& point) {
    Iterate::Row row{residual};
    double data = (linear.doubt + Number::datum(residual.side).doubt()) / (kEpsilon / 2);
    double terms = 0;
    double inexact_terms = 0;
    for (const auto [j, slope] : linear.slopes) {
        const double x = point[j];
        const double term = std::abs(slope) * (std::abs(x) + std::numeric_limits<double>::min());
        const bool is_inexact = Number::datum(x).doubt() > 0;
        if (box[j].is_point() || slope == 0) {
            if (is_inexact) data += term;
            continue;
        }
        row.slopes.push_back({j, slope});
        terms += term;
        // A round bound that is in the way is no rounding of a value beyond it.
        const bool rises = (slope > 0) == (residual.miss() > 0);
        if (is_inexact || x != (rises ? box[j].upper : box[j].lower)) inexact_terms += term;
    }
    row.size = terms + data + (std::isinf(row.slack()) ? 0 : row.slack());
    row.rounding = kLastDigits * (inexact_terms + data);
    const double unit = std::max(1.0, std::abs(residual.side));
    row.remainder = std::min(row.rounding, unit * kRemainders.clamp(kLastDigits * data / unit));
    // Beside continuous terms, large data are a big M.
    row.leeway = kTypedDigits * (row.slopes.empty() ? data : terms + std::min(data, 1.0));
    return row;
}

}  // namespace

Interval Iterate::Row::room_after(const Point& step) const {
    long double move = 0;
    for (const auto [j, slope] : slopes) move += static_cast<long double>(slope) * step[j];
    return {static_cast<double>(residual.room.lower - move),
            static_cast<double>(residual.room.upper - move)};
}

Point Iterate::unsettled_moves(const Point& step) const {
    Point moves(step.size(), 0.0);
    for (const Row& row : rows) {
        const double miss = std::abs(row.room_after(step).clamp(0));
        if (miss == 0) continue;
        long double squares = 0;
        for (const auto [j, slope] : row.slopes) squares += std::pow(1.0L * slope * scales[j], 2);
        for (const auto [j, slope] : row.slopes) {
            const long double move = miss / squares * std::abs(slope) * scales[j] * scales[j];
            moves[j] = std::max(moves[j], static_cast<double>(move));
        }
    }
    return moves;
}

bool Iterate::is_feasible_after(const Point& step, const Point& unsettled) const {
    return std::ranges::all_of(rows, [&](const Row& row) {
        // A row of zeros has no rounding, and yields to the rounding of the others.
        constexpr double kNegligible = 1e-12;
        const Interval room = row.room_after(step);
        if (std::abs(room.clamp(0)) > std::max(row.remainder, kNegligible)) return false;
        double reach = 0;
        for (const auto [j, slope] : row.slopes) reach += std::abs(slope) * unsettled[j];
        const double unit = std::max(1.0, std::abs(row.residual.side));
        return reach <= kRemainders.upper * unit + std::min(-room.lower, room.upper);
    });
}

std::optional<Iterate> iterate_at(const Judge& judge, const Box& box, Point point, Metric metric) {
    const std::optional<std::vector<Residual>> residuals = judge.residuals(point);
    if (!residuals) return std::nullopt;
    Iterate at{std::move(point), largest_violation(*residuals)};
    if (std::ranges::all_of(*residuals, [](const Residual& r) { return r.miss() == 0; })) return at;

    for (const VariableId j : box.ids()) at.scales.push_back(scale_at(box[j], at.point[j]));
    const std::vector<Linearisation> jacobian = judge.jacobian(at.point);
    at.rows.reserve(jacobian.size());
    for (std::size_t i = 0; i < jacobian.size(); ++i) {
        const Iterate::Row& row =
            at.rows.emplace_back(row_at((*residuals)[i], jacobian[i], box, at.point));
        if (row.size > 0) at.worst = std::max(at.worst, std::abs(row.residual.miss()) / row.size);
        if (metric == Metric::kAbsolute || !std::isnormal(row.size) || std::isinf(row.slack()))
            continue;
        for (const auto [j, slope] : row.slopes)
            at.scales[j] = std::min(at.scales[j], row.size / std::abs(slope));
    }
    return at;
}

}  // namespace rltasl
