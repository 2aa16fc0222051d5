#include "lp/simplex/scaled_lp.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace rltasl::lp {
namespace {

/// The power of two at or below a size, within limits that keep every scaled number finite.
double unit_near(double size) {
    constexpr double kLargestUnit = 0x1p40;
    constexpr std::uint64_t kExponentBits = 0x7ffULL << 52;
    const double kept = std::clamp(size, 1 / kLargestUnit, kLargestUnit);
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(kept) & kExponentBits);
}

}  // namespace

void ScaledLp::load(const Problem& problem) {
    const int count = problem.column_count();
    units.resize(count);
    lower.resize(count);
    upper.resize(count);
    cost.resize(count);
    // A column is measured by its range, so that an entry shows how far it can move its row.
    constexpr double kLeastUnit = 0x1p-10;
    constexpr double kLargestUnit = 0x1p10;  // A wider range is seldom used to its ends.
    for (int j = 0; j < count; ++j) {
        const double width = problem.upper[j] - problem.lower[j];
        const bool says_nothing = width == 0 || std::isinf(width);
        units[j] = says_nothing ? 1 : unit_near(std::clamp(width, kLeastUnit, kLargestUnit));
        set_bounds(j, problem.lower[j], problem.upper[j]);
    }
    set_cost(problem.cost);
    rows.clear();
    columns.starts.resize(count + 1);
    append_rows(problem.rows, 0);
}

void ScaledLp::append_rows(const Rows& more, int first) {
    for (int i = first; i < more.size(); ++i) {
        double largest = 0;
        for (int k = more.starts[i]; k < more.starts[i + 1]; ++k)
            largest = std::max(largest, std::abs(more.values[k]) * units[more.columns[k]]);
        const double unit = largest > 0 ? unit_near(largest) : 1;
        const double scale = 1 / unit;
        for (int k = more.starts[i]; k < more.starts[i + 1]; ++k) {
            const int j = more.columns[k];
            if (more.values[k] != 0) rows.add(j, more.values[k] * units[j] * scale);
        }
        rows.finish_line();
        units.push_back(unit);
        lower.push_back(more.lower[i] * scale);
        upper.push_back(more.upper[i] * scale);
        cost.push_back(0);
    }
    columns.transpose(rows, column_count());
}

void ScaledLp::set_cost(std::span<const double> column_costs) {
    for (std::size_t j = 0; j < column_costs.size(); ++j) cost[j] = column_costs[j] * units[j];
}

void ScaledLp::set_bounds(int variable, double unscaled_lower, double unscaled_upper) {
    lower[variable] = unscaled_lower / units[variable];
    upper[variable] = unscaled_upper / units[variable];
}

double ScaledLp::lagrangian_bound(std::span<const Entry> multipliers,
                                  std::span<const double> costs) const {
    constexpr double kRoundingError = 1e-11;  // Of a slope, and below the least pivot.
    std::vector<double> slopes(column_count());
    if (!costs.empty()) std::ranges::copy(costs.first(slopes.size()), slopes.begin());
    double bound = 0;
    for (const auto& [i, multiplier] : multipliers) {
        const double side = (multiplier > 0 ? lower : upper)[column_count() + i];
        if (std::isinf(side)) continue;
        bound += multiplier * side;
        for (const auto& [j, entry] : rows[i]) slopes[j] -= multiplier * entry;
    }
    for (int j = 0; j < column_count(); ++j) {
        const double end = slopes[j] > 0 ? lower[j] : upper[j];
        if (std::isfinite(end) || std::abs(slopes[j]) > kRoundingError) bound += slopes[j] * end;
    }
    return bound;
}

}  // namespace rltasl::lp
