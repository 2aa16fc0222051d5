#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>
#include <thread>

#include "certificates.hpp"
#include "conformance.hpp"
#include "problems.hpp"

namespace rltasl::lp {
namespace {

class Milp : public Conformance {};

constexpr int kMilpTrials = 200;

std::vector<int> first_columns(int count) {
    std::vector<int> columns(count);
    std::iota(columns.begin(), columns.end(), 0);
    return columns;
}

/// Small enough to enumerate. Half have fractional costs, since engines round integral bounds.
Problem small(int seed) {
    RandomProblems random(seed);
    Problem problem = seed % 3 == 0 ? random.arbitrary(8, seed % 7) : random.feasible(8, seed % 7);
    if (seed % 2 == 0) {
        for (double& cost : problem.cost) cost += random.integer(0, 100) / 101.0;
    }
    return problem;
}

/// What holds under every outcome: the bound is valid, and a point is feasible and integer.
void expect_sound(const Problem& problem, const MilpRequest& request, const MilpSolution& solution,
                  double optimum) {
    EXPECT_LE(solution.bound, optimum + kTolerance);
    if (solution.point.empty()) return;
    EXPECT_TRUE(is_feasible(problem, solution.point));
    for (const int j : request.integer_columns) {
        EXPECT_NEAR(solution.point[j], std::round(solution.point[j]), kTolerance);
    }
}

/// What holds when no limit was reached: the bound is within the gap of the point or the cutoff.
void expect_finished(const Problem& problem, const MilpRequest& request,
                     const MilpSolution& solution, double optimum) {
    expect_sound(problem, request, solution, optimum);
    if (solution.outcome == Outcome::kInfeasible) {
        EXPECT_EQ(solution.bound, kInfinity);
    } else if (solution.outcome == Outcome::kCutoff) {
        EXPECT_EQ(solution.bound, request.cutoff);
        EXPECT_LT(request.cutoff, kInfinity);
    } else {
        ASSERT_EQ(solution.outcome, Outcome::kOptimal);
        ASSERT_FALSE(solution.point.empty());
        EXPECT_GE(solution.bound + request.absolute_gap + kTolerance,
                  std::min(request.cutoff, objective(problem, solution.point)));
    }
}

TEST_P(Milp, AgreesWithEnumeration) {
    const auto engine = milp_engine_with({});
    for (int seed = 0; seed < kMilpTrials; ++seed) {
        SCOPED_TRACE(seed);
        const Problem problem = small(seed);
        const MilpRequest request{.integer_columns = first_columns(8)};
        engine->load(problem);
        expect_finished(problem, request, engine->solve_milp(request), enumerate(problem).optimum);
    }
}

TEST_P(Milp, AgreesWithEnumerationUnderCutoffsGapsAndStarts) {
    const auto engine = milp_engine_with({});
    for (int seed = 0; seed < 3 * kMilpTrials; ++seed) {
        SCOPED_TRACE(seed);
        const Problem problem = small(seed);
        const auto [optimum, worst_point] = enumerate(problem);
        RandomProblems random(seed);
        MilpRequest request{.integer_columns = first_columns(8)};
        if (random.integer(0, 1) == 0) {
            request.cutoff = std::min(optimum, 50.0) + random.integer(-8, 16) / 4.0;
        }
        if (random.integer(0, 1) == 0) request.absolute_gap = random.integer(1, 40) / 2.0;
        const int start = random.integer(0, 2);
        if (start > 0) request.start = start == 1 ? worst_point : problem.lower;
        engine->load(problem);
        expect_finished(problem, request, engine->solve_milp(request), optimum);
    }
}

/// Problems on which Cgl's mixed-integer rounding cuts remove the optimum.
TEST_P(Milp, KeepsTheOptimumOfMixedProblems) {
    for (const auto& [seed, optimum] : {std::pair{3043, -416.0 / 7}, {14271, -117}, {16671, -60}}) {
        SCOPED_TRACE(seed);
        RandomProblems random(seed);
        const Problem problem = random.feasible(12, 2 + seed % 7);
        const MilpRequest request{.integer_columns = first_columns(random.integer(5, 12))};
        expect_finished(problem, request, milp_engine_with(problem)->solve_milp(request), optimum);
    }
}

TEST_P(Milp, BoundIsValidAtANodeLimit) {
    int stopped = 0;
    for (int seed = 0; seed < 10; ++seed) {
        SCOPED_TRACE(seed);
        const Problem problem = RandomProblems(seed).market_split(30, 4, true);
        const MilpRequest request{.integer_columns = first_columns(30), .nodes = 3 * seed};
        const MilpSolution solution = milp_engine_with(problem)->solve_milp(request);
        expect_sound(problem, request, solution, 0);
        if (solution.outcome == Outcome::kLimit) {
            ++stopped;
        } else {
            expect_finished(problem, request, solution, 0);
        }
    }
    EXPECT_GT(stopped, 0);
}

TEST_P(Milp, BoundIsValidWhereverTheDeadlineFalls) {
    const Problem problem = RandomProblems(0).market_split(60, 7, true);
    const auto engine = milp_engine_with(problem);
    for (int step = 0; step < 40; ++step) {
        const MilpRequest request{.integer_columns = first_columns(60),
                                  .deadline = Deadline(step * step * 5e-5)};
        const MilpSolution solution = engine->solve_milp(request);
        EXPECT_EQ(solution.outcome, Outcome::kLimit);
        expect_sound(problem, request, solution, 0);
    }
}

TEST_P(Milp, AnInterruptionStopsASearchOfYears) {
    const Problem problem = RandomProblems(0).market_split(90, 10, true);
    const auto engine = milp_engine_with(problem);
    std::atomic<bool> interrupt = false;
    const std::jthread user([&] {
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
        interrupt = true;
    });
    const MilpRequest request{.integer_columns = first_columns(90),
                              .deadline = Deadline(kInfinity, &interrupt)};
    const MilpSolution solution = engine->solve_milp(request);
    EXPECT_EQ(solution.outcome, Outcome::kLimit);
    expect_sound(problem, request, solution, 0);
    EXPECT_TRUE(is_proved(problem, engine->solve({})));
}

TEST_P(Milp, LeavesOtherColumnsAndLaterSolvesContinuous) {
    Problem problem{{-3, -1}, {0, 0}, {5, 5}, {}};
    add_row(problem.rows, -kInfinity, {2, 2}, 3);
    const auto engine = milp_engine_with(problem);
    EXPECT_NEAR(engine->solve_milp({.integer_columns = {0}}).bound, -3.5, kTolerance);
    EXPECT_NEAR(engine->solve_milp({.integer_columns = {0, 1}}).bound, -3, kTolerance);
    EXPECT_NEAR(engine->solve_milp({.integer_columns = {1}}).bound, -4.5, kTolerance);
    EXPECT_NEAR(engine->solve_milp({}).bound, -4.5, kTolerance);
    const Solution relaxed = engine->solve({});
    ASSERT_TRUE(is_proved(problem, relaxed));
    EXPECT_NEAR(relaxed.point[0], 1.5, kTolerance);
}

TEST_P(Milp, AndLpsDoNotInheritEachOthersLimits) {
    const auto engine = milp_engine_with({});
    for (int seed = 0; seed < 50; ++seed) {
        SCOPED_TRACE(seed);
        const Problem problem = small(seed);
        MilpRequest request{.integer_columns = first_columns(8)};
        engine->load(problem);
        std::ignore = engine->solve({.deadline = Deadline(0), .cutoff = -1000, .iterations = 1});
        expect_finished(problem, request, engine->solve_milp(request), enumerate(problem).optimum);
        request.cutoff = -1000;
        EXPECT_GE(engine->solve_milp(request).bound, -1000);
        EXPECT_TRUE(is_proved(problem, engine->solve({})));
    }
}

TEST_P(Milp, AcceptsFractionalBoundsOnIntegerColumns) {
    Problem problem{{1, -1}, {0.5, 0}, {3.5, 2.5}, {}};
    add_row(problem.rows, 0, {1, 1}, kInfinity);
    const auto engine = milp_engine_with(problem);
    const MilpRequest request{.integer_columns = {0, 1}};
    expect_finished(problem, request, engine->solve_milp(request), -1);
    EXPECT_TRUE(is_proved(problem, engine->solve({})));
    engine->set_column_bounds(0, 0.25, 0.75);
    EXPECT_EQ(engine->solve_milp(request).outcome, Outcome::kInfeasible);
}

TEST_P(Milp, ReportsUnboundedness) {
    Problem problem{{-1, 0}, {0, 0}, {kInfinity, kInfinity}, {}};
    add_row(problem.rows, -kInfinity, {1, -1}, 1);
    const MilpSolution solution = milp_engine_with(problem)->solve_milp({.integer_columns = {1}});
    EXPECT_EQ(solution.outcome, Outcome::kUnbounded);
    EXPECT_EQ(solution.bound, -kInfinity);
}

constexpr int kIntegersBesideInfiniteRanges = 4;

/// Feasible, with bounded integer columns first. Half the bounds of the others are infinite.
Problem with_infinite_ranges(int seed) {
    RandomProblems random(seed);
    Problem problem = random.feasible(16, 3 + seed % 13);
    for (int j = kIntegersBesideInfiniteRanges; j < problem.column_count(); ++j) {
        if (random.integer(0, 1) == 0) problem.lower[j] = -kInfinity;
        if (random.integer(0, 1) == 0) problem.upper[j] = kInfinity;
    }
    return problem;
}

/// The least LP value over all whole values of the integer columns from `column` on.
double least_over_assignments(const Problem& problem, Engine& lp, int column = 0) {
    if (column == kIntegersBesideInfiniteRanges) {
        const Solution solution = lp.solve({});
        if (solution.outcome != Outcome::kOptimal) return kInfinity;
        return objective(problem, solution.point);
    }
    double least = kInfinity;
    for (auto value = static_cast<int>(problem.lower[column]); value <= problem.upper[column];
         ++value) {
        lp.set_column_bounds(column, value, value);
        least = std::min(least, least_over_assignments(problem, lp, column + 1));
    }
    return least;
}

TEST_P(Milp, NeverCallsAnUnboundedProblemInfeasible) {
    const auto engine = milp_engine_with({});
    const MilpRequest request{.integer_columns = first_columns(kIntegersBesideInfiniteRanges)};
    for (int seed = 0; seed < kMilpTrials; ++seed) {
        engine->load(with_infinite_ranges(seed));
        if (seed % 2 == 0) std::ignore = engine->solve({});
        EXPECT_LT(engine->solve_milp(request).bound, kInfinity) << "seed " << seed;
    }
}

TEST_P(Milp, AgreesWithEnumerationBesideFreeColumns) {
    const auto engine = milp_engine_with({});
    const auto lp = find_engine("clp")();
    const MilpRequest request{.integer_columns = first_columns(kIntegersBesideInfiniteRanges)};
    // At 933, Gurobi's default settings lose the optimum.
    for (int seed = 800; seed < 800 + kMilpTrials; ++seed) {
        SCOPED_TRACE(seed);
        Problem problem = with_infinite_ranges(seed);
        for (int j = 0; j < problem.column_count(); ++j) {
            if (std::isinf(problem.upper[j] - problem.lower[j])) problem.cost[j] = 0;
        }
        engine->load(problem);
        lp->load(problem);
        expect_finished(problem, request, engine->solve_milp(request),
                        least_over_assignments(problem, *lp));
    }
}

INSTANTIATE_TEST_SUITE_P(Engines, Milp, every_engine(), engine_name);

}  // namespace
}  // namespace rltasl::lp
