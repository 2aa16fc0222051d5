#include "lp/integer_cuts.hpp"

#include <CglClique.hpp>
#include <CglGomory.hpp>
#include <CglKnapsackCover.hpp>
#include <CoinWarmStartBasis.hpp>
#include <OsiClpSolverInterface.hpp>
#include <OsiCuts.hpp>
#include <algorithm>
#include <cmath>

#include "lp/assertion_guard.hpp"
#include "lp/engines/clp_deadline.hpp"

namespace rltasl::lp {
namespace {

constexpr int kLongestCut = 100;

/// Osi describes a row by its slack, which is at the other end.
CoinWarmStartBasis::Status to_osi(BasisStatus status, bool is_row) {
    if (status == BasisStatus::kBasic) return CoinWarmStartBasis::basic;
    if (status == BasisStatus::kFree) return CoinWarmStartBasis::isFree;
    return (status == BasisStatus::kAtLower) != is_row ? CoinWarmStartBasis::atLowerBound
                                                       : CoinWarmStartBasis::atUpperBound;
}

void load(OsiClpSolverInterface& solver, const Problem& problem, const Basis& basis) {
    const Rows& rows = problem.rows;
    const CoinPackedMatrix matrix(false, problem.column_count(), rows.size(), rows.starts.back(),
                                  rows.values.data(), rows.columns.data(), rows.starts.data(),
                                  nullptr);
    solver.loadProblem(matrix, problem.lower.data(), problem.upper.data(), problem.cost.data(),
                       rows.lower.data(), rows.upper.data());
    CoinWarmStartBasis start;
    start.setSize(problem.column_count(), rows.size());
    for (int j = 0; j < std::ssize(basis.columns); ++j) {
        start.setStructStatus(j, to_osi(basis.columns[j], false));
    }
    for (int i = 0; i < rows.size(); ++i) {
        start.setArtifStatus(
            i, to_osi(i < std::ssize(basis.rows) ? basis.rows[i] : BasisStatus::kBasic, true));
    }
    solver.setWarmStart(&start);
}

void add_if_safe(const OsiRowCut& cut, const double* point, Rows& rows) {
    const CoinPackedVector& row = cut.row();
    const int size = row.getNumElements();
    if (size == 0 || size > kLongestCut) return;
    const auto [smallest, largest] = std::ranges::minmax(std::span(row.getElements(), size), {},
                                                         [](double a) { return std::abs(a); });
    const double scale = std::abs(largest);
    if (!(scale < 1e5 * std::abs(smallest)) || !(cut.violated(point) > 1e-3 * row.twoNorm())) {
        return;
    }
    for (int k = 0; k < size; ++k) {
        rows.add_entry(row.getIndices()[k], row.getElements()[k] / scale);
    }
    const auto loosened = [&](double side, double direction) {
        if (std::abs(side) > kLargestNumber) {
            return direction * std::numeric_limits<double>::infinity();
        }
        return (side + direction * 1e-8 * (scale + std::abs(side))) / scale;
    };
    rows.finish_row(loosened(cut.lb(), -1), loosened(cut.ub(), 1));
}

Rows generate_cuts(const Problem& problem, const Basis& basis,
                   const std::vector<int>& integer_columns, const Deadline& deadline) {
    Rows rows;
    if (problem.rows.values.empty() || basis.columns.empty()) return rows;
    OsiClpSolverInterface solver;
    solver.messageHandler()->setLogLevel(0);
    load(solver, problem, basis);
    for (const int j : integer_columns) {
        solver.setColBounds(j, std::ceil(solver.getColLower()[j] - 1e-6),
                            std::floor(solver.getColUpper()[j] + 1e-6));
        solver.setInteger(j);
    }
    const ClpDeadline stop(deadline);
    solver.getModelPtr()->passInEventHandler(&stop);
    solver.resolve();
    if (!solver.isProvenOptimal()) return rows;

    // Cgl's flow covers and rounding cuts are left out, since they can cut off the optimum.
    CglGomory gomory;
    gomory.setLimit(kLongestCut);
    gomory.setLimitAtRoot(kLongestCut);
    CglKnapsackCover knapsack;
    CglClique clique;
    clique.setStarCliqueReport(false);
    clique.setRowCliqueReport(false);
    OsiCuts cuts;
    for (CglCutGenerator* generator :
         std::initializer_list<CglCutGenerator*>{&gomory, &knapsack, &clique}) {
        if (!deadline.reached()) generator->generateCuts(solver, cuts);
    }
    for (int k = 0; k < cuts.sizeRowCuts(); ++k) {
        add_if_safe(cuts.rowCut(k), solver.getColSolution(), rows);
    }
    return rows;
}

}  // namespace

Rows integer_cuts(const Problem& problem, const Basis& basis,
                  const std::vector<int>& integer_columns, const Deadline& deadline) {
    Rows rows;
    const auto generate = [&] { rows = generate_cuts(problem, basis, integer_columns, deadline); };
    return survives_assertions(generate) ? rows : Rows{};
}

}  // namespace rltasl::lp
