#include <algorithm>
#include <array>
#include <atomic>
#include <future>

#include "certificates.hpp"
#include "conformance.hpp"
#include "problems.hpp"

namespace rltasl::lp {
namespace {

class Lp : public Conformance {};

constexpr int kTrials = 200;

/// Minimise -x - y with x + 2y ≤ 4 and -3x - y ≥ -7: the optimum is at (2, 1).
Problem two_rows() {
    Problem problem{{-1, -1}, {0, 0}, {10, 10}, {}};
    add_row(problem.rows, -kInfinity, {1, 2}, 4);
    add_row(problem.rows, -7, {-3, -1}, kInfinity);
    return problem;
}

/// Takes dozens of iterations from scratch.
Problem large(unsigned seed = 1) { return RandomProblems(seed).feasible(80, 60); }

TEST_P(Lp, MultipliersArePositiveWhereTheLowerSideBinds) {
    const Solution solution = engine_with(two_rows())->solve({});
    ASSERT_TRUE(is_proved(two_rows(), solution));
    EXPECT_NEAR(solution.point[0], 2, 1e-9);
    EXPECT_NEAR(solution.point[1], 1, 1e-9);
    EXPECT_NEAR(solution.multipliers[0], -0.4, 1e-9);
    EXPECT_NEAR(solution.multipliers[1], 0.2, 1e-9);
}

TEST_P(Lp, BasisNamesTheSideOfEachRow) {
    Problem problem{{1, -1, 1, -1, 1, -1}, std::vector(6, -9.0), std::vector(6, 9.0), {}};
    add_row(problem.rows, 1, {1}, kInfinity);
    add_row(problem.rows, -kInfinity, {0, 1}, 2);
    add_row(problem.rows, 1, {0, 0, 1}, 2);
    add_row(problem.rows, 1, {0, 0, 0, 1}, 2);
    add_row(problem.rows, -50, {1, 1, 1, 1, 1, 1}, 50);
    const auto engine = engine_with(problem);
    EXPECT_TRUE(engine->basis().columns.empty());
    ASSERT_TRUE(is_proved(problem, engine->solve({})));
    using enum BasisStatus;
    EXPECT_EQ(engine->basis().columns,
              (std::vector{kBasic, kBasic, kBasic, kBasic, kAtLower, kAtUpper}));
    EXPECT_EQ(engine->basis().rows, (std::vector{kAtLower, kAtUpper, kAtLower, kAtUpper, kBasic}));
    engine->load(two_rows());
    EXPECT_TRUE(engine->basis().columns.empty());
}

TEST_P(Lp, SolvesWithoutRowsAndThenWithSome) {
    Problem problem{{1, -1, 0}, {-2, -2, -kInfinity}, {3, 3, kInfinity}, {}};
    const auto engine = engine_with(problem);
    EXPECT_TRUE(is_proved(problem, engine->solve({})));
    engine->append_rows(problem.rows, 0);
    add_row(problem.rows, 0, {1, -1}, kInfinity);
    engine->append_rows(problem.rows, 0);
    EXPECT_TRUE(is_proved(problem, engine->solve({})));
}

TEST_P(Lp, SolvesWithoutColumns) {
    EXPECT_EQ(engine_with({})->solve({}).outcome, Outcome::kOptimal);
}

TEST_P(Lp, AnEmptyRowCanBeInfeasible) {
    for (Problem problem : {two_rows(), Problem{{1}, {0}, {1}, {}}, Problem{}}) {
        add_row(problem.rows, 1, {}, kInfinity);
        EXPECT_EQ(engine_with(problem)->solve({}).outcome, Outcome::kInfeasible);
    }
}

TEST_P(Lp, ReportsUnboundedness) {
    Problem problem{{-1, 0}, {0, 0}, {kInfinity, kInfinity}, {}};
    EXPECT_EQ(engine_with(problem)->solve({}).outcome, Outcome::kUnbounded);
    add_row(problem.rows, -kInfinity, {1, -1}, 1);
    EXPECT_EQ(engine_with(problem)->solve({}).outcome, Outcome::kUnbounded);
}

TEST_P(Lp, TheLargestNumberIsFinite) {
    const Problem problem{{-1}, {0}, {kLargestNumber}, {}};
    const Solution solution = engine_with(problem)->solve({});
    ASSERT_EQ(solution.outcome, Outcome::kOptimal);
    EXPECT_EQ(solution.point[0], kLargestNumber);
}

TEST_P(Lp, ProvesRandomProblemsOptimalOrInfeasible) {
    const auto engine = engine_with({});
    int infeasible = 0;
    for (int seed = 0; seed < kTrials; ++seed) {
        const Problem problem = RandomProblems(seed).arbitrary(5 + seed % 20, 1 + seed % 23);
        engine->load(problem);
        const Solution solution = engine->solve({});
        EXPECT_TRUE(is_proved(problem, solution)) << "seed " << seed;
        infeasible += solution.outcome == Outcome::kInfeasible ? 1 : 0;
    }
    EXPECT_GT(infeasible, kTrials / 5);
    EXPECT_LT(infeasible, kTrials * 4 / 5);
}

TEST_P(Lp, ProvesRandomProblemsWithFreeColumns) {
    const auto engine = engine_with({});
    for (int seed = 0; seed < kTrials; ++seed) {
        Problem problem = RandomProblems(seed).arbitrary(12, 1 + seed % 13);
        for (int j = 0; j < problem.column_count(); j += 2) {
            problem.rows.add_entry(j, 1);
            problem.rows.finish_row(problem.lower[j], problem.upper[j]);
            problem.lower[j] = -kInfinity;
            problem.upper[j] = kInfinity;
        }
        engine->load(problem);
        EXPECT_TRUE(is_proved(problem, engine->solve({}))) << "seed " << seed;
    }
}

/// Makes one random change to both the problem and the engine that holds it.
void change(RandomProblems& random, Problem& problem, Engine& engine) {
    const int kind = random.integer(0, 2);
    if (kind == 0) {
        const int first = problem.rows.size();
        random.add_arbitrary_row(problem);
        random.add_arbitrary_row(problem);
        engine.append_rows(problem.rows, first);
    } else if (kind == 1) {
        const int j = random.integer(0, problem.column_count() - 1);
        problem.lower[j] = random.integer(-4, 1);
        problem.upper[j] = problem.lower[j] + random.integer(0, 6);
        engine.set_column_bounds(j, problem.lower[j], problem.upper[j]);
    } else {
        problem.cost = random.cost(problem.column_count());
        engine.set_cost(problem.cost);
    }
}

TEST_P(Lp, EachMethodProvesItsAnswersAndIsTimed) {
    for (const Method method : {Method::kDual, Method::kPrimal, Method::kBarrier}) {
        if (method == Method::kBarrier && GetParam() == "glop") {
            EXPECT_THROW(std::ignore = engine_by(method), UserError);
            continue;
        }
        const Stopwatch watch;
        const std::unique_ptr<Engine> engine = engine_by(method);
        RandomProblems random(3);
        for (int trial = 0; trial < kTrials / 4; ++trial) {
            SCOPED_TRACE(testing::Message() << static_cast<int>(method) << ", " << trial);
            Problem problem = trial % 2 == 0 ? random.feasible(8, 6) : random.arbitrary(5, 8);
            engine->load(problem);
            ASSERT_TRUE(is_proved(problem, engine->solve({})));
            problem.cost = random.cost(problem.column_count());
            engine->set_cost(problem.cost);
            ASSERT_TRUE(is_proved(problem, engine->solve({})));
        }
        EXPECT_GT(engine->seconds(), 0);
        EXPECT_LT(engine->seconds(), watch.seconds());
    }
}

TEST_P(Lp, TheMethodsTakeDifferentPaths) {
    const auto iterations = [](Method method) {
        std::vector<int> counts;
        const std::unique_ptr<Engine> engine = engine_by(method);
        for (const unsigned seed : {1, 2, 3}) {
            engine->load(large(seed));
            counts.push_back(engine->solve({}).iterations);
        }
        return counts;
    };
    EXPECT_NE(iterations(Method::kDual), iterations(Method::kPrimal));
    if (GetParam() == "glop") return;
    EXPECT_NE(iterations(Method::kBarrier), iterations(Method::kDual));
    EXPECT_NE(iterations(Method::kBarrier), iterations(Method::kPrimal));
}

TEST_P(Lp, EnginesThatTakeTurnsKeepTheirOwnProblems) {
    RandomProblems random(4);
    std::array problems{random.feasible(8, 3), random.feasible(6, 3)};
    const std::array engines{engine_with(problems[0]), engine_with(problems[1])};
    for (const int k : {0, 0, 1, 0, 1, 1, 0}) {
        random.add_arbitrary_row(problems[k]);
        engines[k]->append_rows(problems[k].rows, problems[k].rows.size() - 1);
        ASSERT_TRUE(is_proved(problems[k], engines[k]->solve({})));
    }
}

TEST_P(Lp, ProvesEveryStepOfASequenceOfChanges) {
    const auto engine = engine_with({});
    for (int seed = 0; seed < kTrials; ++seed) {
        RandomProblems random(seed);
        Problem problem = random.feasible(15, seed % 8);
        engine->load(problem);
        for (int step = 0; step < 10; ++step) {
            for (int n = random.integer(0, 2); n > 0; --n) change(random, problem, *engine);
            const double cutoff = random.integer(0, 1) == 0 ? kInfinity : random.integer(-80, 40);
            EXPECT_TRUE(is_proved(problem, engine->solve({.cutoff = cutoff}), cutoff))
                << "seed " << seed << ", step " << step;
        }
    }
}

TEST_P(Lp, AnOptimalBasisNeedsNoIterations) {
    for (int seed = 0; seed < 10; ++seed) {
        const Problem problem = large(seed);
        const auto first = engine_with(problem);
        EXPECT_GT(first->solve({}).iterations, 10);
        const auto second = engine_with(problem);
        second->set_basis(first->basis());
        const Solution solution = second->solve({});
        EXPECT_TRUE(is_proved(problem, solution));
        EXPECT_EQ(solution.iterations, 0) << "seed " << seed;
    }
}

TEST_P(Lp, ChangesKeepTheBasis) {
    Problem problem = large();
    const auto engine = engine_with(problem);
    const Solution before = engine->solve({});
    const int first = problem.rows.size();
    add_row(problem.rows, -1000, {1, 1, 1}, 1000);
    engine->append_rows(problem.rows, first);
    engine->set_column_bounds(0, problem.lower[0], problem.upper[0]);
    engine->set_cost(problem.cost);
    const Basis basis = engine->basis();
    ASSERT_EQ(std::ssize(basis.rows), first + 1);
    EXPECT_EQ(basis.rows.back(), BasisStatus::kBasic);
    const Solution after = engine->solve({});
    EXPECT_TRUE(is_proved(problem, after));
    EXPECT_GT(before.iterations, 10);
    EXPECT_EQ(after.iterations, 0);
}

TEST_P(Lp, RecoversFromAnyBasis) {
    const auto engine = engine_with({});
    for (int seed = 0; seed < kTrials; ++seed) {
        RandomProblems random(seed);
        const Problem problem = random.arbitrary(12, seed % 9);
        Basis basis{std::vector<BasisStatus>(12), std::vector<BasisStatus>(seed % 9)};
        const auto any_status = [&] { return static_cast<BasisStatus>(random.integer(0, 3)); };
        std::ranges::generate(basis.columns, any_status);
        std::ranges::generate(basis.rows, any_status);
        engine->load(problem);
        engine->set_basis(basis);
        EXPECT_TRUE(is_proved(problem, engine->solve({}))) << "seed " << seed;
    }
}

TEST_P(Lp, ACutoffStopsOnlyWhatCannotBeatIt) {
    for (int seed = 0; seed < 20; ++seed) {
        const Problem problem = large(seed);
        const auto engine = engine_with(problem);
        const double optimum = objective(problem, engine->solve({}).point);
        engine->load(problem);
        EXPECT_EQ(engine->solve({.cutoff = optimum + 0.01}).outcome, Outcome::kOptimal);
        engine->load(problem);
        const Solution solution = engine->solve({.cutoff = optimum - 20});
        EXPECT_TRUE(is_proved(problem, solution, optimum - 20)) << "seed " << seed;
        EXPECT_TRUE(is_proved(problem, engine->solve({}))) << "seed " << seed;
    }
}

TEST_P(Lp, StopsAtEachLimitAndCarriesOn) {
    const std::atomic<bool> raised = true;
    const Problem problem = large();
    for (const Limits& limits : {Limits{.iterations = 3}, Limits{.deadline = Deadline(0)},
                                 Limits{.deadline = Deadline(kInfinity, &raised)}}) {
        const auto engine = engine_with(problem);
        EXPECT_EQ(engine->solve(limits).outcome, Outcome::kLimit);
        EXPECT_TRUE(is_proved(problem, engine->solve({})));
    }
}

TEST_P(Lp, KeepsTheNearSideOfAWideRange) {
    Problem problem{{1, -1}, {-9, -9}, {9, 9}, {}};
    add_row(problem.rows, 0.25, {1, 0}, kLargestNumber);
    add_row(problem.rows, -kLargestNumber, {0, 1}, 0.5);
    const Solution solution = engine_with(problem)->solve({});
    ASSERT_TRUE(is_proved(problem, solution));
    EXPECT_NEAR(objective(problem, solution.point), -0.25, 1e-9);
}

TEST_P(Lp, ALargeProblemIsSolvedOrItsLicenceIsBlamed) {
    constexpr int kSize = 6000;
    Problem problem{std::vector(kSize, 1.0), std::vector(kSize, 0.0), std::vector(kSize, 1.0), {}};
    add_row(problem.rows, 0.5, problem.cost, kInfinity);
    const auto engine = engine_with(problem);
    const auto solved_or_refused = [](const auto& solve) {
        try {
            EXPECT_EQ(solve().outcome, Outcome::kOptimal);
        } catch (const UserError& error) {
            EXPECT_EQ(error.kind(), UserError::Kind::kBadOption);
            EXPECT_NE(std::string(error.what()).find("licence allows"), std::string::npos);
        }
    };
    solved_or_refused([&] { return engine->solve({}); });
    solved_or_refused(
        [&] { return milp_engine_with(problem)->solve_milp({.integer_columns = {0}}); });
    engine->load(two_rows());
    EXPECT_TRUE(is_proved(two_rows(), engine->solve({})));
}

TEST_P(Lp, SeparateEnginesRunOnSeparateThreads) {
    const auto work = [this] {
        for (int seed = 0; seed < 10; ++seed) {
            const Problem problem = large(seed);
            EXPECT_TRUE(is_proved(problem, engine_with(problem)->solve({})));
        }
    };
    auto other = std::async(std::launch::async, work);
    work();
    other.get();
}

TEST_P(Lp, IsSilent) {
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    const Problem problem = RandomProblems(0).market_split(10, 2, false);
    const auto engine = milp_engine_with(problem);
    EXPECT_EQ(engine_with(problem)->solve({}).outcome, Outcome::kOptimal);
    EXPECT_EQ(engine->solve_milp({.integer_columns = {0, 1, 2, 3, 4}}).outcome, Outcome::kOptimal);
    EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
    EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

INSTANTIATE_TEST_SUITE_P(Engines, Lp, every_engine(), engine_name);

}  // namespace
}  // namespace rltasl::lp
