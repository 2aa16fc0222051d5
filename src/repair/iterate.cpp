#include "repair/iterate.hpp"

#include <utility>

#include "exact/number.hpp"
#include "support/tolerances.hpp"

namespace rltasl {
namespace {

/// Programs print data in 15 digits, and a sum gathers some tens of such errors.
constexpr double kLastDigits = 1e-13;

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
    // Vast terms that cancel, as in price·slack, would otherwise excuse any value of the others.
    constexpr Interval kRemainders{1e-9, 1e-6};  // Up to the default `feastol`, in its measure.
    const double unit = std::max(1.0, std::abs(residual.side));
    row.remainder = std::min(row.rounding, unit * kRemainders.clamp(kLastDigits * data / unit));
    // Beside continuous terms, large data are a big M.
    row.leeway = kTypedDigits * (row.slopes.empty() ? data : terms + std::min(data, 1.0));
    return row;
}

}  // namespace

double Iterate::Row::miss_after(const Point& step) const {
    long double move = 0;
    for (const auto [j, slope] : slopes) move += static_cast<long double>(slope) * step[j];
    return static_cast<double>(residual.room.clamp(static_cast<double>(move)) - move);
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
