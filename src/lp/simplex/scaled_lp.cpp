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

void ScaledLp::clear() {
    rows.clear();
    for (std::vector<double>* numbers : {&units, &lower, &upper, &cost}) numbers->clear();
}

void ScaledLp::add_column(double column_lower, double column_upper, double column_cost) {
    // A column is measured by its range, so that an entry shows how far it can move its row.
    constexpr double kLeastUnit = 0x1p-10;
    constexpr double kLargestUnit = 0x1p10;  // A wider range is seldom used to its ends.
    const double width = column_upper - column_lower;
    const bool says_nothing = width == 0 || std::isinf(width);
    const double unit = says_nothing ? 1 : unit_near(std::clamp(width, kLeastUnit, kLargestUnit));
    const double scale = 1 / unit;
    units.push_back(unit);
    lower.push_back(column_lower * scale);
    upper.push_back(column_upper * scale);
    cost.push_back(column_cost * unit);
}

void ScaledLp::finish_row(double row_lower, double row_upper) {
    const std::span<Entry> entries = std::span(rows.entries).subspan(rows.starts.back());
    double largest = 0;
    for (const Entry& entry : entries) largest = std::max(largest, std::abs(entry.value));
    const double unit = largest > 0 ? unit_near(largest) : 1;
    const double scale = 1 / unit;
    for (Entry& entry : entries) entry.value *= scale;
    rows.finish_line();
    units.push_back(unit);
    lower.push_back(row_lower * scale);
    upper.push_back(row_upper * scale);
    cost.push_back(0);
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
