#include <gtest/gtest.h>

#include "bounding/simplex/simplex_bounder.hpp"
#include "exact/polynomial_judge.hpp"
#include "heuristics/corners.hpp"
#include "heuristics/heuristic.hpp"
#include "lp/simplex/native_engine.hpp"
#include "options/resolve.hpp"
#include "search/run_search.hpp"
#include "tests/solver/random_models.hpp"
#include "tests/solver/surroundings.hpp"

namespace rltasl::testing {
namespace {

/// The value of the point that one heuristic finds from the root's LP, without cuts or presolve.
std::optional<double> found_by(std::string_view name, const Model& model) {
    const ExactModel exact(model);
    const PolynomialJudge judge{exact};
    const Presolved presolved = Reduction(exact).finish();
    const Plan plan;
    Incumbent incumbent(exact, judge, presolved, plan, kInfinity);
    const lp::EngineFactory make_engine = lp::make_native_engine;
    const SubSolver solve_part = [&](const ExactModel& part, const SubSearch& sub) {
        return run_search(part, PolynomialJudge(part), parse_options("threads=1"),
                          {make_engine, sub.limits, {}, sub.ceiling, true});
    };
    const LiftedModel lifted(presolved.model);
    const Context context{{plan, presolved, incumbent, {}, make_engine, solve_part, {}, {}},
                          lifted};
    Statistics statistics;
    HeuristicContext shared(context, 0, statistics);
    const std::unique_ptr<Heuristic> heuristic = named(heuristics(), name).make(shared);

    SimplexBounder bounder(lifted, without_cuts(), make_engine(), statistics);
    const Box box = model.box();
    const Bound bound = bounder.bound({.box = box});
    if (!heuristic || !bound.point) return std::nullopt;
    const Found found = heuristic->run({box, bound, *bound.point, true, &bounder, 0}, 1e4);
    EXPECT_EQ(found.improved, incumbent.exists());
    return incumbent.exists() ? std::optional(incumbent.value()) : std::nullopt;
}

/// Its LP takes the first item and two thirds of the second. The first and the third are best.
Model knapsack() {
    Model model;
    const Polynomial a = model.add_integer(0, 1);
    const Polynomial b = model.add_integer(0, 1);
    const Polynomial c = model.add_integer(0, 1);
    model.objective = -10 * a - 8 * b - 5 * c;
    model.add_constraint(-kInfinity, 3 * a + 3 * b + 2 * c, 5);
    return model;
}

TEST(Heuristic, OfFlipsFillsAKnapsack) { EXPECT_EQ(found_by("1-opt", knapsack()), -15); }

TEST(Heuristic, OfFlipsSwapsWithinAssignmentRows) {
    // Colouring a cycle of 60 with two colours costs nothing only if they alternate.
    constexpr int kLength = 60;
    Model model;
    for (int k = 0; k < kLength; ++k) {
        const Polynomial first = model.add_integer(0, 1);
        model.add_constraint(1, first + model.add_integer(0, 1), 1);
    }
    for (int k = 0; k < 2 * kLength; ++k) {
        model.objective =
            model.objective + Polynomial(VariableId{k}) * VariableId{(k + 2) % (2 * kLength)};
    }
    EXPECT_LE(found_by("1-opt", model).value_or(kLength), 2);
}

TEST(Heuristic, OfJumpsFillsAKnapsack) { EXPECT_EQ(found_by("feasibility jump", knapsack()), -15); }

TEST(Heuristic, OfCornersGivesAPointBeforeAnyNode) {
    Model model;
    const Polynomial x = model.add_continuous(1, 4);
    const Polynomial y = model.add_continuous(1, 3);
    model.objective = x + y;
    model.add_constraint(11, x * y, kInfinity);
    const ExactModel exact(model);
    const PolynomialJudge judge{exact};
    const Presolved presolved = Reduction(exact).finish();
    Incumbent incumbent(exact, judge, presolved, {}, kInfinity);
    offer_corners(presolved.model, incumbent);
    EXPECT_EQ(incumbent.value(), 7);
}

TEST(Heuristic, OfDivingRoundsTheSecondItemUpAndFillsTheRest) {
    EXPECT_EQ(found_by("dive", knapsack()), -13);
}

TEST(Heuristic, OfLocalDivingRoundsAlongACurve) {
    Model model;
    const Polynomial n = model.add_integer(0, 3);
    const Polynomial x = model.add_continuous(0, 3);
    model.objective = -n;
    model.add_constraint(6, n * n + x * x, 6);
    EXPECT_EQ(found_by("local dive", model), -2);
}

TEST(Heuristic, OfRoundingKeepsToTheCapacity) { EXPECT_EQ(found_by("rounding", knapsack()), -10); }

TEST(Heuristic, OfNeighbourhoodsSolvesForWhatItLeavesFree) {
    EXPECT_LE(found_by("neighbourhoods", knapsack()).value_or(0), -10);
}

TEST(Heuristic, OfLocalSolvesReachesACurve) {
    Model model;
    const Polynomial x = model.add_continuous(0.5, 4);
    const Polynomial y = model.add_continuous(0.5, 4);
    model.objective = x + y;
    model.add_constraint(4, x * y, kInfinity);
    EXPECT_NEAR(found_by("local", model).value_or(0), 4, 1e-5);
}

TEST(Validity, OfEveryHeuristic) {
    for (const auto& listed : heuristics()) {
        RandomModels random(22);
        int found = 0;
        for (int trial = 0; trial < 40; ++trial) {
            const Model model = random.model({.binaries = 6, .integers = trial % 2, .terms = 10});
            const std::optional<double> value = found_by(listed.name, model);
            found += value ? 1 : 0;
            EXPECT_GE(value.value_or(kInfinity), minimum_by_enumeration(model)) << listed.name;
        }
        EXPECT_GT(found, 5) << listed.name;
    }
}

}  // namespace
}  // namespace rltasl::testing
