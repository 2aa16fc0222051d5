#include "lp/tableau.hpp"

#include "lp/simplex/vertex.hpp"

namespace rltasl::lp {

void for_tableau_rows(const Problem& problem, const Basis& basis, std::span<const int> columns,
                      const std::function<bool(const RowWeights&)>& take) {
    const int first_row = static_cast<int>(basis.columns.size());
    if (first_row == 0) return;
    Vertex vertex;
    ScaledLp& lp = vertex.lp;
    for (int j = 0; j < first_row; ++j) lp.add_column(problem.lower[j], problem.upper[j], 0);
    vertex.statuses = basis.columns;
    std::vector<int> tight_rows;
    const Rows& rows = problem.rows;
    for (int i = 0; i < std::ssize(basis.rows); ++i) {
        if (basis.rows[i] == BasisStatus::kBasic) continue;
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
            lp.add_entry(rows.columns[k], rows.values[k]);
        lp.finish_row(rows.lower[i], rows.upper[i]);
        vertex.statuses.push_back(basis.rows[i]);
        tight_rows.push_back(i);
    }
    vertex.extend();
    vertex.factorise({});

    RowWeights weights;
    for (const int j : columns) {
        if (!vertex.is_basic(j)) continue;
        weights.clear();
        for (const auto& [i, weight] : vertex.inverse_row(j))
            weights.emplace_back(tight_rows[i], weight * lp.units[j] / lp.units[first_row + i]);
        if (!take(weights)) return;
    }
}

}  // namespace rltasl::lp
