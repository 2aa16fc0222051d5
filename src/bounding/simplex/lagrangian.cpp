#include "bounding/simplex/lagrangian.hpp"

#include "support/assertion.hpp"

namespace rltasl {
namespace {

/// The share of its mass that a sum of that many products can lose in extended precision.
double share_lost(int count) { return (count + 4) * static_cast<double>(kLongEpsilon); }

/// Errors are summed in double, with up to a billion terms.
constexpr double kErrorGrowth = 1 + 1e-6;

}  // namespace

Lagrangian::Lagrangian(const InexactProblem& problem, std::span<const Ball> multipliers)
    : slopes_(problem.cost.begin(), problem.cost.end()),
      errors_(problem.cost_errors.begin(), problem.cost_errors.end()),
      masses_(slopes_.size()) {
    errors_.resize(slopes_.size());
    const lp::Rows& rows = problem.rows;
    const lp::Rows& slope_errors = problem.slope_errors;
    long double sum = 0;
    double mass = 0;
    double margin = 0;
    int count = 0;
    for (int i = 0; i < rows.size(); ++i) {
        const auto [y, radius] = multipliers[i];
        if (multipliers[i].is_zero()) continue;
        RLTASL_ASSERT(has_right_sign(rows, i, multipliers[i]));
        ++count;
        const auto spread = static_cast<double>(radius);
        const auto size = static_cast<double>(std::abs(y) + radius);
        const double side = y > 0 ? rows.lower[i] : rows.upper[i];
        const double reach = std::abs(y) >= radius
                                 ? std::abs(side)
                                 : std::abs(rows.lower[i]) + std::abs(rows.upper[i]);
        sum += y * side;
        mass += size * std::abs(side);
        margin += size * problem.row_errors[i] + spread * reach;
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
            slopes_[rows.columns[k]] -= y * rows.values[k];
            masses_[rows.columns[k]] += size * std::abs(rows.values[k]);
        }
        for (int k = rows.starts[i]; spread > 0 && k < rows.starts[i + 1]; ++k) {
            errors_[rows.columns[k]] += spread * std::abs(rows.values[k]);
        }
        for (int k = slope_errors.starts[i]; k < slope_errors.starts[i + 1]; ++k) {
            errors_[slope_errors.columns[k]] += size * slope_errors.values[k];
        }
    }
    constant_ = sum - kErrorGrowth * (margin + share_lost(count) * mass);
    for (std::size_t j = 0; j < slopes_.size(); ++j) {
        if (masses_[j] > 0) masses_[j] += std::abs(problem.cost[j]);
        errors_[j] = kErrorGrowth * (errors_[j] + share_lost(count) * masses_[j]);
    }
}

void Lagrangian::set_slope(int j, const Ball& slope) {
    slopes_[j] = slope.centre;
    errors_[j] = kErrorGrowth * static_cast<double>(slope.radius);
}

LagrangianBound Lagrangian::minimum(std::span<const Interval> ranges) const {
    LagrangianBound bound{.reduced_costs = std::vector<double>(slopes_.size())};
    long double sum = constant_;
    long double mass = std::abs(constant_);
    for (std::size_t j = 0; j < slopes_.size(); ++j) {
        const long double least = slopes_[j] - errors_[j];
        const long double most = slopes_[j] + errors_[j];
        if (least == 0 && most == 0) continue;
        const auto at = [&](double end) { return end == 0 ? 0 : (end > 0 ? least : most) * end; };
        const auto [lower, upper] = ranges[j];
        const long double term = least >= 0  ? at(lower)
                                 : most <= 0 ? at(upper)
                                             : std::min(at(lower), at(upper));
        if (!std::isfinite(term)) return {};
        sum += term;
        mass += std::abs(term);
        bound.reduced_costs[j] = static_cast<double>(std::clamp(0.0L, least, most));
    }
    const auto value = static_cast<double>(sum - share_lost(std::ssize(slopes_)) * mass);
    if (!std::isfinite(value)) return {};
    bound.value = round_down(value);
    return bound;
}

}  // namespace rltasl
