#include "lp/simplex/native_engine.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "certificates.hpp"
#include "lp/simplex/basis_factors.hpp"
#include "problems.hpp"

namespace rltasl::lp {
namespace {

/// McCormick's relaxation of a sparse quadratic on the unit box, under a few rows: very degenerate.
Problem lifted_problem(RandomProblems& random, int variables, int products) {
    const int count = variables + products;
    Problem problem{random.cost(count), std::vector(count, 0.0), std::vector(count, 1.0), {}};
    Rows& rows = problem.rows;
    for (int w = variables; w < count; ++w) {
        const int x = random.integer(0, variables - 2);
        const int y = random.integer(x + 1, variables - 1);
        for (const int factor : {x, y}) {
            rows.add_entry(factor, 1);
            rows.add_entry(w, -1);
            rows.finish_row(0, kInfinity);
        }
        for (const int j : {x, y, w}) rows.add_entry(j, j == w ? -1 : 1);
        rows.finish_row(-kInfinity, 1);
    }
    for (int first = 0; first + 5 <= variables; first += 5) {
        for (int j = first; j < first + 5; ++j) rows.add_entry(j, 1);
        rows.finish_row(2, 2);
    }
    return problem;
}

TEST(NativeEngine, ProvesLongRunsOfChangesToDegenerateProblems) {
    RandomProblems random(3);
    const std::unique_ptr<Engine> engine = make_native_engine();
    int infeasible = 0;
    for (int trial = 0; trial < 20; ++trial) {
        Problem problem = lifted_problem(random, 60, 300);
        engine->load(problem);
        for (int change = 0; change < 40; ++change) {
            const Solution solution = engine->solve({});
            ASSERT_TRUE(is_proved(problem, solution)) << trial << " " << change;
            infeasible += solution.outcome == Outcome::kInfeasible ? 1 : 0;
            if (change % 4 == 0) {
                problem.cost = random.cost(problem.column_count());
                engine->set_cost(problem.cost);
            } else {
                const int j = random.integer(0, 59);
                problem.lower[j] = problem.upper[j] = random.integer(0, 1);
                engine->set_column_bounds(j, problem.lower[j], problem.upper[j]);
            }
        }
    }
    EXPECT_GT(infeasible, 20);
    EXPECT_LT(infeasible, 400);
}

TEST(NativeEngine, ProvesDenseProblemsFromAnyBasis) {
    RandomProblems random(4);
    const std::unique_ptr<Engine> engine = make_native_engine();
    for (int trial = 0; trial < 200; ++trial) {
        const Problem problem = trial % 2 == 0 ? random.feasible(40, 30) : random.arbitrary(20, 12);
        Basis basis;
        const auto any_status = [&] { return static_cast<BasisStatus>(random.integer(0, 3)); };
        std::generate_n(std::back_inserter(basis.columns), problem.column_count(), any_status);
        std::generate_n(std::back_inserter(basis.rows), problem.rows.size(), any_status);
        engine->load(problem);
        engine->set_basis(basis);
        ASSERT_TRUE(is_proved(problem, engine->solve({}))) << trial;
    }
}

TEST(NativeEngine, ProvesItsAnswersToTheRowsThatItHides) {
    RandomProblems random(5);
    const std::unique_ptr<Engine> engine = make_native_engine();
    for (int trial = 0; trial < 200; ++trial) {
        SCOPED_TRACE(trial);
        Problem problem = random.feasible(8, trial % 2 == 0 ? 6 : 200);
        engine->load(problem);
        for (int change = 0; change < 6; ++change) {
            ASSERT_TRUE(is_proved(problem, engine->solve({})));
            const int j = random.integer(0, 7);
            if (change % 3 == 0) {
                problem.upper[j] = problem.lower[j] + random.integer(0, 1) * random.integer(0, 9);
                engine->set_column_bounds(j, problem.lower[j], problem.upper[j]);
                engine->set_basis(engine->basis());
            } else if (change % 3 == 1) {
                problem.cost = random.cost(8);
                engine->set_cost(problem.cost);
            } else {
                random.add_arbitrary_row(problem);
                engine->append_rows(problem.rows, problem.rows.size() - 1);
            }
        }
    }
}

/// As in a tree: rows come and go, and the engine returns to earlier boxes and their bases.
TEST(NativeEngine, ProvesItsAnswersAsRowsAreDeletedAndBasesComeBack) {
    RandomProblems random(8);
    for (int trial = 0; trial < 30; ++trial) {
        NativeEngine engine;
        Problem problem = lifted_problem(random, 40, 100);
        engine.load(problem);
        for (int change = 0; change < 30; ++change) {
            ASSERT_TRUE(is_proved(problem, engine.solve_once({}))) << trial << " " << change;
            Basis parent = engine.basis();
            const int j = random.integer(0, 39);
            for (const double value : {0.0, 1.0}) {
                Problem child = problem;
                child.lower[j] = child.upper[j] = value;
                engine.set_column_bounds(j, value, value);
                engine.set_basis(parent);
                ASSERT_TRUE(is_proved(child, engine.solve_once({}))) << trial << " " << change;
            }
            engine.set_column_bounds(j, 0, 1);

            const Rows former = std::exchange(problem.rows, {});
            std::vector<int> origins;
            std::vector<BasisStatus> statuses;
            for (int i = 0; i < former.size(); ++i) {
                const int fate = random.integer(0, 150);
                if (fate == 0) continue;
                problem.rows.append(former, i, i + 1);
                if (fate == 1) problem.rows.values.back() *= 2;
                if (fate == 2) problem.rows.upper.back() += 1;
                origins.push_back(fate == 1 ? kNewRow : i);
                statuses.push_back(parent.rows[i]);
            }
            engine.reload(problem, origins);
            engine.set_basis({parent.columns, statuses});
        }
    }
}

TEST(NativeEngine, ReturnsToTheBasisBeforeATrialForLessThanNewFactors) {
    RandomProblems random(9);
    const Problem problem = lifted_problem(random, 200, 600);
    NativeEngine engine;
    engine.load(problem);
    const Solution first = engine.solve({});
    const Basis basis = engine.basis();
    const int j = static_cast<int>(std::ranges::find(basis.columns, BasisStatus::kBasic) -
                                   basis.columns.begin());
    engine.set_column_bounds(j, 1 - std::round(first.point[j]), 1 - std::round(first.point[j]));
    ASSERT_GT(engine.solve({.iterations = 3}).iterations, 0);
    engine.set_column_bounds(j, 0, 1);
    engine.set_basis(basis);
    const Solution again = engine.solve({});
    EXPECT_EQ(again.iterations, 0);

    engine.load(problem);
    engine.set_basis(basis);
    EXPECT_LT(again.work, engine.solve({}).work / 2);
}

TEST(NativeEngine, ChangesUnitsWhereAPivotIsTooSmall) {
    Problem problem{{0, 0}, {0, 0}, {1, kInfinity}, {}};
    add_row(problem.rows, 2, {1, 1e-10}, kInfinity);  // It holds from y = 1e10 on.
    const std::unique_ptr<Engine> engine = make_native_engine();
    engine->load(problem);
    const Solution solution = engine->solve({});
    ASSERT_EQ(solution.outcome, Outcome::kOptimal);
    EXPECT_GE(solution.point[0] + 1e-10 * solution.point[1], 2 - kTolerance);
}

TEST(NativeEngine, FactorsReplaceADependentColumnByARow) {
    SparseMatrix rows;  // The third column is the sum of the others.
    for (const auto& row : {std::array{1.0, 2.0, 3.0}, {2.0, 1.0, 3.0}, {1.0, 1.0, 2.0}}) {
        for (int j = 0; j < 3; ++j) rows.add(j, row[j]);
        rows.finish_line();
    }
    SparseMatrix columns;
    columns.transpose(rows, 3);
    BasisFactors factors;
    const std::array all{0, 1, 2};
    factors.factorise(rows, columns, all, all);
    EXPECT_EQ(std::ranges::count_if(all, [&](int j) { return factors.is_basic(j); }), 2);

    const std::array right{1.0, 5.0, -2.0};
    for (const int i : all) factors.add_to_right_side(i, Pair{right[i], 0});
    std::array<double, 6> x{};
    for (const auto& [variable, values] : factors.solve()) x[variable] = values[0];
    for (const int i : all) {
        double sum = -x[3 + i];
        for (const auto& [j, entry] : rows[i]) sum += entry * x[j];
        EXPECT_NEAR(sum, right[i], 1e-12);
    }
}

}  // namespace
}  // namespace rltasl::lp
