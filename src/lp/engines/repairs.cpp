#include "lp/engines/repairs.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace rltasl::lp {
namespace {

BasisStatus at_a_bound(BasisStatus wish, double lower, double upper) {
    if (std::isfinite(upper) && (wish == BasisStatus::kAtUpper || std::isinf(lower))) {
        return BasisStatus::kAtUpper;
    }
    return std::isfinite(lower) ? BasisStatus::kAtLower : BasisStatus::kFree;
}

/// The minimum of slope·x over [lower, upper].
double least(double slope, double lower, double upper) {
    constexpr double kRoundingError = 1e-10;
    const double end = slope > 0 ? lower : upper;
    return std::isinf(end) && std::abs(slope) < kRoundingError ? 0 : slope * end;
}

double least_lagrangian(const Problem& problem, std::vector<double> slopes,
                        const std::vector<double>& multipliers) {
    const Rows& rows = problem.rows;
    double sum = 0;
    for (int i = 0; i < rows.size(); ++i) {
        sum += least(multipliers[i], rows.lower[i], rows.upper[i]);
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
            slopes[rows.columns[k]] -= multipliers[i] * rows.values[k];
        }
    }
    for (int j = 0; j < problem.column_count(); ++j) {
        sum += least(slopes[j], problem.lower[j], problem.upper[j]);
    }
    return sum;
}

}  // namespace

Basis well_formed(Basis basis, const Problem& problem) {
    int places = problem.rows.size();
    const auto settle = [&](BasisStatus& status, double lower, double upper) {
        if (status == BasisStatus::kBasic && places > 0) {
            --places;
        } else {
            status = at_a_bound(status, lower, upper);
        }
    };
    for (int i = 0; i < problem.rows.size(); ++i) {
        settle(basis.rows[i], problem.rows.lower[i], problem.rows.upper[i]);
    }
    for (int j = 0; j < problem.column_count(); ++j) {
        settle(basis.columns[j], problem.lower[j], problem.upper[j]);
    }
    for (BasisStatus& status : basis.rows) {
        if (status != BasisStatus::kBasic && places-- > 0) status = BasisStatus::kBasic;
    }
    return basis;
}

bool is_borne_out(const Solution& claim, const Problem& problem, double cutoff) {
    if (std::ssize(claim.multipliers) != problem.rows.size()) return false;
    if (claim.outcome == Outcome::kCutoff) {
        return least_lagrangian(problem, problem.cost, claim.multipliers) >= cutoff;
    }
    const std::vector<double> no_cost(problem.column_count());
    return least_lagrangian(problem, no_cost, claim.multipliers) > 0;
}

Problem with_elastic_rows(const Problem& problem) {
    const Rows& rows = problem.rows;
    Problem elastic{std::vector<double>(problem.column_count()), problem.lower, problem.upper, {}};
    // Rows with one side share a column, to keep within the size that a licence allows.
    const auto add_column = [&] {
        elastic.cost.push_back(1);
        elastic.lower.push_back(0);
        elastic.upper.push_back(std::numeric_limits<double>::infinity());
        return elastic.column_count() - 1;
    };
    const int shared = add_column();
    for (int i = 0; i < rows.size(); ++i) {
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
            elastic.rows.add_entry(rows.columns[k], rows.values[k]);
        }
        const bool has_lower = std::isfinite(rows.lower[i]);
        const bool has_upper = std::isfinite(rows.upper[i]);
        if (has_lower) elastic.rows.add_entry(has_upper ? add_column() : shared, 1);
        if (has_upper) elastic.rows.add_entry(has_lower ? add_column() : shared, -1);
        elastic.rows.finish_row(rows.lower[i], rows.upper[i]);
    }
    return elastic;
}

std::optional<Problem> with_integer_bounds(Problem problem,
                                           const std::vector<int>& integer_columns) {
    constexpr double kIntegrality = 1e-6;
    for (const int j : integer_columns) {
        problem.lower[j] = std::ceil(problem.lower[j] - kIntegrality);
        problem.upper[j] = std::floor(problem.upper[j] + kIntegrality);
        if (problem.lower[j] > problem.upper[j]) return std::nullopt;
    }
    return problem;
}

}  // namespace rltasl::lp
