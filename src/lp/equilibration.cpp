#include "lp/equilibration.hpp"

#include <algorithm>
#include <cmath>

#include "lp/simplex/native_engine.hpp"

namespace rltasl::lp {
namespace {

/// The sizes of some entries.
class Spread {
  public:
    void include(double entry) {
        if (entry == 0) return;
        smallest_ = std::min(smallest_, std::abs(entry));
        largest_ = std::max(largest_, std::abs(entry));
    }

    /// A power of two in their geometric middle.
    [[nodiscard]] double middle() const {
        constexpr double kLeastRatio = 1e-12;  // What is left of a cancellation must not count.
        constexpr int kLargestExponent = 200;  // Products of a few units stay finite.
        if (largest_ == 0) return 1;
        const double size = largest_ * std::sqrt(std::max(kLeastRatio, smallest_ / largest_));
        return std::ldexp(1.0, std::clamp(std::ilogb(size), -kLargestExponent, kLargestExponent));
    }

  private:
    double smallest_ = std::numeric_limits<double>::infinity();
    double largest_ = 0;
};

double within_engine_range(double x) {
    return std::isinf(x) ? x : std::clamp(x, -kLargestNumber, kLargestNumber);
}

}  // namespace

Equilibration::Equilibration(const Rows& rows, int column_count)
    : row_units(rows.size(), 1.0), column_units(column_count, 1.0) {
    constexpr int kPasses = 6;  // Later ones change little.
    for (int pass = 0; pass < kPasses; ++pass) {
        std::vector<Spread> columns(column_count);
        for (int i = 0; i < rows.size(); ++i) {
            Spread row;
            for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
                row.include(rows.values[k] * column_units[rows.columns[k]]);
            row_units[i] = row.middle();
            for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
                columns[rows.columns[k]].include(rows.values[k] / row_units[i]);
        }
        for (int j = 0; j < column_count; ++j) column_units[j] = 1 / columns[j].middle();
    }
}

bool Equilibration::is_uneven() const {
    constexpr double kLargestRatio = 1e3;  // A tolerance of 1e-7 then reaches the default gap.
    if (column_units.empty()) return false;
    const auto [smallest, largest] = std::ranges::minmax(column_units);
    return largest > kLargestRatio * smallest;
}

Solution Equilibration::solve(const Problem& problem, const Limits& limits, Basis& basis) const {
    const auto divide = [](double& x, double unit) { x = within_engine_range(x / unit); };
    Problem scaled = problem;
    Spread costs;
    for (int j = 0; j < problem.column_count(); ++j)
        costs.include(problem.cost[j] * column_units[j]);
    const double cost_unit = costs.middle();
    for (int j = 0; j < problem.column_count(); ++j) {
        divide(scaled.cost[j], cost_unit / column_units[j]);
        divide(scaled.lower[j], column_units[j]);
        divide(scaled.upper[j], column_units[j]);
    }
    Rows& rows = scaled.rows;
    for (int i = 0; i < rows.size(); ++i) {
        divide(rows.lower[i], row_units[i]);
        divide(rows.upper[i], row_units[i]);
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
            divide(rows.values[k], row_units[i] / column_units[rows.columns[k]]);
    }
    NativeEngine engine;
    engine.load(scaled);
    if (std::ssize(basis.rows) == rows.size() && !basis.columns.empty()) engine.set_basis(basis);
    Solution solution = engine.solve_once(
        {.deadline = limits.deadline, .iterations = limits.iterations, .work = limits.work});
    basis = engine.basis();
    for (std::size_t j = 0; j < solution.point.size(); ++j) solution.point[j] *= column_units[j];
    for (std::size_t i = 0; i < solution.multipliers.size(); ++i)
        solution.multipliers[i] *= cost_unit / row_units[i];
    return solution;
}

}  // namespace rltasl::lp
