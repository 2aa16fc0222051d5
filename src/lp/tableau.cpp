#include "lp/tableau.hpp"

#include <CoinFactorization.hpp>
#include <CoinIndexedVector.hpp>
#include <algorithm>

#include "lp/assertion_guard.hpp"

namespace rltasl::lp {
namespace {

constexpr int kAbsent = -1;

/// The square matrix of the nonbasic rows and the basic columns.
struct Kernel {
    std::vector<int> rows;           ///< The problem's row for each of its own.
    std::vector<int> column_places;  ///< Its own column for each of the problem's.
    std::vector<int> entry_rows;
    std::vector<int> entry_columns;
    std::vector<double> values;
};

Kernel kernel_of(const Problem& problem, const Basis& basis) {
    Kernel kernel;
    int size = 0;
    for (const BasisStatus status : basis.columns) {
        kernel.column_places.push_back(status == BasisStatus::kBasic ? size++ : kAbsent);
    }
    const Rows& rows = problem.rows;
    for (int i = 0; i < std::ssize(basis.rows); ++i) {
        if (basis.rows[i] == BasisStatus::kBasic) continue;
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
            if (kernel.column_places[rows.columns[k]] == kAbsent) continue;
            kernel.entry_rows.push_back(static_cast<int>(kernel.rows.size()));
            kernel.entry_columns.push_back(kernel.column_places[rows.columns[k]]);
            kernel.values.push_back(rows.values[k]);
        }
        kernel.rows.push_back(i);
    }
    return std::ssize(kernel.rows) == size ? kernel : Kernel{};
}

}  // namespace

void for_tableau_rows(const Problem& problem, const Basis& basis, std::span<const int> columns,
                      const std::function<bool(const RowWeights&)>& take) {
    constexpr int kFill = 8;  // The room for the factors, in entries of the matrix.
    const Kernel kernel = kernel_of(problem, basis);
    const int size = static_cast<int>(kernel.rows.size());
    const int count = static_cast<int>(kernel.values.size());
    if (count == 0) return;
    CoinFactorization factors;
    std::vector<int> pivots(size);
    int status = -1;
    const auto factorise = [&] {
        status = factors.factorize(size, size, count, kFill * count, kFill * count,
                                   kernel.entry_rows.data(), kernel.entry_columns.data(),
                                   kernel.values.data(), pivots.data());
    };
    if (!survives_assertions(factorise) || status != 0) return;

    CoinIndexedVector scratch;
    CoinIndexedVector solution;
    scratch.reserve(size + factors.maximumPivots());
    solution.reserve(size + factors.maximumPivots());
    RowWeights weights;
    for (const int j : columns) {
        if (kernel.column_places[j] == kAbsent) continue;
        solution.clear();
        solution.insert(pivots[kernel.column_places[j]], 1);
        if (!survives_assertions([&] { factors.updateColumnTranspose(&scratch, &solution); }))
            return;
        weights.clear();
        for (const int i : std::span(solution.getIndices(), solution.getNumElements())) {
            weights.emplace_back(kernel.rows[i], solution[i]);
        }
        if (!take(weights)) return;
    }
}

}  // namespace rltasl::lp
