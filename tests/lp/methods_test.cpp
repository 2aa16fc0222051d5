// What the project does with an LP besides handing it to an engine.

#include <gtest/gtest.h>

#include <numeric>

#include "certificates.hpp"
#include "lp/engines/adapter.hpp"
#include "lp/hybrid_gradient.hpp"
#include "lp/tableau.hpp"
#include "problems.hpp"

namespace rltasl::lp {
namespace {

Solution solved_by_clp(const Problem& problem) {
    const std::unique_ptr<Engine> engine = find_engine("clp")();
    engine->load(problem);
    return engine->solve({});
}

/// Uses up any number of steps, as Clp's primal method does when it cycles.
struct CyclingAdapter final : Adapter {
    void load_columns(const Problem& /*problem*/) override {}
    void append_rows(const Rows& /*rows*/) override {}
    void set_column_bounds(int /*column*/, double /*lower*/, double /*upper*/) override {}
    void set_cost(const std::vector<double>& /*cost*/) override {}
    void set_basis(const Problem& /*problem*/, const Basis& /*basis*/) override {}
    Basis basis(const Problem& /*problem*/) override { return {}; }
    Solution solve(const Problem& /*problem*/, const Limits& limits, Method /*method*/) override {
        return {Outcome::kLimit, {}, {}, limits.iterations};
    }
    MilpSolution solve_milp(const Problem& /*problem*/, const MilpRequest& /*request*/) override {
        return {};
    }
};

TEST(Methods, AnEngineThatCyclesFails) {
    const std::unique_ptr<Engine> engine = make_adapted_engine(std::make_unique<CyclingAdapter>());
    engine->load({{1}, {0}, {1}, {}});
    EXPECT_EQ(engine->solve({.iterations = 100}).outcome, Outcome::kLimit);
    const Solution solution = engine->solve({});
    EXPECT_EQ(solution.outcome, Outcome::kFailed);
    EXPECT_LT(solution.iterations, 10'000);
}

TEST(Methods, TheHybridGradientBoundsTheOptimumClosely) {
    RandomProblems random(6);
    for (int trial = 0; trial < 100; ++trial) {
        SCOPED_TRACE(trial);
        const Problem problem = random.feasible(20, 15);
        const double optimum = objective(problem, solved_by_clp(problem).point);
        const Solution rough = solve_by_hybrid_gradient(problem, {}, {.work = 1e6});
        ASSERT_EQ(rough.outcome, Outcome::kOptimal);
        EXPECT_LE(dual_bound(problem, rough.multipliers), optimum + kTolerance);
        EXPECT_NEAR(dual_bound(problem, rough.multipliers), optimum,
                    3e-3 * (1 + std::abs(optimum)));
    }
}

TEST(Methods, TheHybridGradientFindsARayOfAnInfeasibleProblem) {
    Problem problem{{1, 1}, {0, 0}, {1, 1}, {}};
    add_row(problem.rows, 1.5, {1, 1}, kInfinity);
    add_row(problem.rows, -kInfinity, {1, 2}, 1);
    const Solution rough = solve_by_hybrid_gradient(problem, {}, {.work = 1e6});
    EXPECT_EQ(rough.outcome, Outcome::kInfeasible);
    EXPECT_TRUE(is_proved(problem, rough));
}

TEST(Methods, ARowOfTheTableauHasOneBasicColumn) {
    RandomProblems random(7);
    std::vector<int> columns(12);
    std::iota(columns.begin(), columns.end(), 0);
    int count = 0;
    for (int trial = 0; trial < 50; ++trial) {
        const Problem problem = random.feasible(12, 9);
        const std::unique_ptr<Engine> engine = find_engine("clp")();
        engine->load(problem);
        ASSERT_EQ(engine->solve({}).outcome, Outcome::kOptimal);
        const Basis basis = engine->basis();
        std::vector<int> basic = columns;
        std::erase_if(basic, [&](int j) { return basis.columns[j] != BasisStatus::kBasic; });
        auto own = basic.begin();
        for_tableau_rows(problem, basis, columns, [&](const RowWeights& weights) {
            std::vector<double> sum(columns.size());
            for (const auto& [i, weight] : weights) {
                for (int k = problem.rows.starts[i]; k < problem.rows.starts[i + 1]; ++k) {
                    sum[problem.rows.columns[k]] += weight * problem.rows.values[k];
                }
            }
            for (const int j : basic) EXPECT_NEAR(sum[j], j == *own ? 1 : 0, 1e-9);
            ++own;
            ++count;
            return true;
        });
    }
    EXPECT_GT(count, 100);
}

}  // namespace
}  // namespace rltasl::lp
