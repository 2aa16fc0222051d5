#include "repair/repair.hpp"

#include <gtest/gtest.h>

#include "exact/polynomial_judge.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

std::optional<Repaired> repair_of(const Model& model, std::vector<double> candidate) {
    const ExactModel exact(model);
    const PolynomialJudge judge(exact);
    const Repair repair(exact, {judge, exact.sense, 1e-6, 1}, {});
    const std::optional<Point> tidy = repair.tidied(Point(std::move(candidate)));
    return tidy ? repair.projected(*tidy) : std::nullopt;
}

/// Empty unless the candidate becomes feasible.
std::vector<double> repaired_point(const Model& model, std::vector<double> candidate) {
    const std::optional<Repaired> repaired = repair_of(model, std::move(candidate));
    return repaired && repaired->missed_rows.empty() ? repaired->found.point.items()
                                                     : std::vector<double>{};
}

TEST(Repair, KeepsAPlantedPointAndLeadsBackToOneBesideIt) {
    for (unsigned seed = 0; seed < 300; ++seed) {
        RandomModels random(seed);
        const Model model = random.model({.continuous = 6,
                                          .binaries = 1,
                                          .integers = 1,
                                          .degree = 3,
                                          .rows = 3,
                                          .linear_rows = 2});
        std::vector<double> point = random.feasible_point().items();
        EXPECT_EQ(repaired_point(model, point), point) << seed;

        for (double& value : point) value += random.real({-1e-8, 1e-8});
        const Point repaired(repaired_point(model, point));
        ASSERT_FALSE(repaired.empty()) << seed;
        for (const VariableId j : repaired.ids()) {
            EXPECT_NEAR(repaired[j], random.feasible_point()[j], 1e-5) << seed;
            EXPECT_TRUE(model.variables[j].bounds.contains(repaired[j])) << seed;
        }
        for (const Constraint& row : model.constraints) {
            const double value = row.body.value(repaired);
            EXPECT_NEAR(value, row.sides.clamp(value), 1e-11) << seed;
        }
    }
}

TEST(Repair, MeasuresARowWithoutItsBigM) {
    Model model;
    const Polynomial x = model.add_continuous(0, 0);
    const Polynomial y = model.add_continuous(0, 10);
    const Polynomial b = model.add_integer(0, 1);
    model.add_constraint(-kInfinity, x - y + 1e9 * b, 1e9 - 3);
    const std::vector<double> point = repaired_point(model, {0, 0, 1});
    ASSERT_FALSE(point.empty());
    EXPECT_TRUE((Interval{3, 3 + 1e-8}.contains(point[1]))) << point[1];
    model.variables[VariableId{1}].bounds.upper = 2;
    EXPECT_FALSE(repair_of(model, {0, 0, 1}));
}

TEST(Repair, MeetsARowOfTinyTerms) {
    Model model;
    const Polynomial h = model.add_continuous(0, 1);
    const Polynomial oh = model.add_continuous(1e-5, 1e-5);
    model.add_constraint(1e-14, h * oh, 1e-14);
    const std::vector<double> point = repaired_point(model, {2e-6, 1e-5});
    ASSERT_FALSE(point.empty());
    EXPECT_NEAR(point[0], 1e-9, 1e-22);
}

TEST(Repair, ReachesTheTipOfACone) {
    Model model;
    const Polynomial x = model.add_continuous(-1, 1);
    const Polynomial y = model.add_continuous(0, 1);
    model.add_constraint(-kInfinity, 3 * x * x + power(y, 4), 0);
    EXPECT_EQ(repaired_point(model, {3e-4, 1e-2}), (std::vector<double>{0, 0}));
}

TEST(Repair, MovesAValueOffItsBoundOnlyIfItMust) {
    Model model;
    const Polynomial x = model.add_continuous(0, 1);
    const Polynomial y = model.add_continuous(0, 0.7);
    model.add_constraint(0.6, x + y, 0.6);
    EXPECT_EQ(repaired_point(model, {0, 0.6 - 1e-8}), (std::vector<double>{0, 0.6}));
    model.constraints[0].sides = {0.7 + 1e-8, 0.7 + 1e-8};
    const std::vector<double> point = repaired_point(model, {0, 0.7});
    ASSERT_FALSE(point.empty());
    EXPECT_NEAR(point[0], 1e-8, 1e-15);
}

TEST(Repair, PricesWhatRoundingLeaves) {
    // No double is a third, and the price makes any value of what is left.
    Model model;
    const Polynomial x = model.add_continuous(0, 1);
    const Polynomial price = model.add_continuous(0, kInfinity);
    model.objective = 1 + price * (3 * x - 1);
    model.add_constraint(1, 3 * x, 1);
    EXPECT_TRUE(repair_of(model, {1.0 / 3, 1e3}));
    EXPECT_FALSE(repair_of(model, {1.0 / 3, 1e15}));
}

TEST(Repair, PricesRoundingThatReachesTheObjectiveThroughARow) {
    Model model;
    const Polynomial x = model.add_continuous(0, 2);
    const Polynomial y = model.add_continuous(0, 2);
    const Polynomial price = model.add_continuous(0, kInfinity);
    model.objective = model.add_continuous(-1e20, 1e20);
    model.add_constraint(1, x * y, kInfinity);
    model.add_constraint(-kInfinity, price * (x * y - 1) - model.objective, 0);
    RandomModels random(1);
    for (int trial = 0; trial < 2000; ++trial) {
        const double at = random.real({0.6, 1.6});
        const double size = std::pow(10, random.real({10, 25}));
        const double other = (1 - random.real({0, 1e-14})) / at;
        const double gain = size * std::fma(at, other, -1) * random.real({0, 1});
        const std::vector<double> point = repaired_point(model, {at, other, size, gain});
        EXPECT_GE(point.empty() ? 0 : point[3], -1e-5) << trial;
    }
}

TEST(Repair, NamesTheRowsOfANearMiss) {
    Model model;
    const Polynomial x = model.add_continuous(0, 1);
    const Polynomial y = model.add_continuous(0, 1);
    model.add_constraint(1, 3 * x, 1);
    model.add_constraint(0, y, 0.5);
    model.add_constraint(-kInfinity, x, 0.33333333);
    EXPECT_EQ(repair_of(model, {0.33333333, 0.1}).value_or(Repaired{}).missed_rows,
              (std::vector{0, 2}));
}

TEST(Repair, TidiesDefinedVariablesIntegersAndSets) {
    Model model;
    const VariableId n = model.add_integer(0.4, 5);
    const VariableId square = model.add_continuous(-kInfinity, kInfinity);
    model.definitions.push_back({square, power(Polynomial(n), 2)});
    model.ordered_sets.push_back({1, {model.add_continuous(0, 1), model.add_continuous(0, 1)}});
    EXPECT_EQ(repaired_point(model, {2.2, 0, 1e-9, 0.5}), (std::vector<double>{2, 4, 0, 0.5}));
    EXPECT_EQ(repaired_point(model, {0.4, 0, 1e-9, 0}), (std::vector<double>{1, 1, 1e-9, 0}));
    EXPECT_FALSE(repair_of(model, {std::nan(""), 0, 0, 0}));
}

}  // namespace
}  // namespace rltasl::testing
