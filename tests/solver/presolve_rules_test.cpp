#include <gtest/gtest.h>

#include "model/feasibility.hpp"
#include "presolve/rule.hpp"
#include "relations/continuous.hpp"

namespace rltasl::testing {
namespace {

/// Three variables, to which each test gives bounds, rows and an objective.
class Rule : public ::testing::Test {
  protected:
    Model model;
    const Polynomial x = model.add_continuous(0, 4);
    const Polynomial y = model.add_continuous(0, 4);
    const Polynomial z = model.add_continuous(0, 4);

    Variable& variable(const Polynomial& v) { return model.variables[v.variables()[0]]; }
    void make_binary(const Polynomial& v) { variable(v) = {.bounds = {0, 1}, .is_integer = true}; }

    /// The model after a rule, which must change it. Its variables keep their numbers.
    Model after(std::string_view name) const {
        Reduction reduction{ExactModel(model)};
        EXPECT_TRUE(named(presolve_rules(), name).apply(reduction));
        return rounded(reduction.model);
    }
};

TEST_F(Rule, SubstitutesTheObjectivesVariable) {
    variable(z).bounds = {};
    model.objective = z;
    model.add_constraint(0, 2 * z - x * y, kInfinity);
    EXPECT_EQ(after("objective").objective, 0.5 * x * y);
    EXPECT_TRUE(after("objective").constraints.empty());
}

TEST_F(Rule, TurnsADifferenceOfSquaresBackIntoAProduct) {
    const Polynomial difference = model.add_continuous(-kInfinity, kInfinity);
    const Polynomial sum = model.add_continuous(-kInfinity, kInfinity);
    model.add_constraint(0, y - z - 2 * difference, 0);
    model.add_constraint(0, y + z - 2 * sum, 0);
    model.add_constraint(-kInfinity, x * x + difference * difference - sum * sum, 0);
    const Model changed = after("rotated cones");
    ASSERT_EQ(changed.constraints.size(), 1);
    EXPECT_EQ(changed.constraints[0].body, x * x - y * z);

    // Points on the cone come back inside it, even when the squares are rounded.
    Reduction reduction{ExactModel(model)};
    named(presolve_rules(), "rotated cones").apply(reduction);
    const Postsolve postsolve = reduction.finish().postsolve;
    for (int k = 1; k < 100; ++k) {
        Point point(3, 1.0);
        point.items()[0] = 100.1 * k;
        point.items()[1] = point.items()[0] * point.items()[0];
        EXPECT_TRUE(rows_seem_to_hold(model, postsolve.restore(point), 1e-6));
    }
}

TEST_F(Rule, DropsABinaryFromAConeOnlyIfARowSwitchesTheSquareOff) {
    make_binary(z);
    model.add_constraint(-kInfinity, x * x - y * z, 0);
    Reduction unswitched{ExactModel(model)};
    EXPECT_FALSE(named(presolve_rules(), "switched cones").apply(unswitched));
    model.add_constraint(-kInfinity, x - 4 * z, 0);
    EXPECT_EQ(after("switched cones").constraints[0].body, x * x - y);
}

TEST_F(Rule, DropsABinaryFromAProductOnlyIfALinearRowSwitchesAFactorOff) {
    make_binary(z);
    model.objective = x * x * z + y * z;
    model.add_constraint(-kInfinity, y - y * z, 0);  // It switches y off, but through a product.
    model.add_constraint(-kInfinity, x - 4 * z, 0);
    EXPECT_EQ(after("switched products").objective, x * x + y * z);
}

TEST_F(Rule, LeavesASwitchInAConeThatNeedsIt) {
    make_binary(z);
    model.objective = x * z;
    model.add_constraint(-kInfinity, x * y + x * z - y * z, 0);
    model.add_constraint(-kInfinity, x - z, 0);
    EXPECT_EQ(after("switched products").constraints[0].body, x * y + x * z - y * z);
}

TEST_F(Rule, TakesACommonFactorOutOfASum) {
    const Polynomial factor = model.add_continuous(1, 2);
    const Polynomial sum = x + 2 * y + 3 * z;
    model.add_constraint(-kInfinity, 2 * factor * sum + sum, 9);
    model.add_constraint(-kInfinity, 4 * sum, 20);
    model.add_constraint(1, x + y + z, kInfinity);
    const Model changed = after("common factors");
    const Polynomial s = VariableId{4};
    ASSERT_EQ(changed.constraints.size(), 4);
    EXPECT_EQ(changed.constraints[0].body, 2 * factor * s + s);
    EXPECT_EQ(changed.constraints[1].body, 4 * s);
    EXPECT_EQ(changed.constraints[2].body, x + y + z);
    EXPECT_EQ(changed.constraints[3].body, sum - s);

    model.objective = factor * (x + y + z);  // Now the products cannot all go.
    Reduction reduction{ExactModel(model)};
    EXPECT_FALSE(named(presolve_rules(), "common factors").apply(reduction));
}

TEST_F(Rule, RecentresAFarRangeAndASquareThatWasMultipliedOut) {
    variable(x).bounds = {1e6, 1e6 + 1};
    variable(y).bounds = {};
    model.objective = power(x - 1e6, 2) + power(y - 3e4, 2);
    EXPECT_EQ(after("recentring").objective, x * x + y * y);
    EXPECT_EQ(after("recentring").variables.items()[0].bounds, (Interval{0, 1}));
}

TEST_F(Rule, NamesTheValueOfALinearRowAmongProducts) {
    model.objective = x * y - y * z;
    model.add_constraint(-kInfinity, x + 2 * y, 5);
    const Model changed = after("row values");
    ASSERT_EQ(changed.variables.size(), 4);
    EXPECT_NEAR(changed.variables.items()[3].bounds.lower, 0, 1e-9);
    EXPECT_NEAR(changed.variables.items()[3].bounds.upper, 5 + 5 * kDataError, 1e-9);
    EXPECT_EQ(changed.constraints.back().body, x + 2 * y - VariableId{3});
}

TEST_F(Rule, FixesAPriceOnASlack) {
    variable(z).bounds = {1, kInfinity};
    model.objective = z * (x * y - 3);
    model.add_constraint(6, 2 * x * y, kInfinity);
    EXPECT_EQ(after("monotone").objective, x * y - 3);
}

TEST_F(Rule, DropsAFunctionThatNothingUses) {
    variable(y).bounds = {};
    model.relations.push_back(
        {make_continuous(shape_of(Elementary::kExp)), {VariableId{1}, VariableId{0}}});
    EXPECT_TRUE(after("unused results").relations.empty());
}

TEST_F(Rule, DropsTheRowsThatAFreeSlackCanOutgrowAndRestoresIt) {
    variable(z).bounds = {0, kInfinity};
    model.add_constraint(0, z - x * y, kInfinity);
    model.add_constraint(-kInfinity, x + y - 2 * z, 1);
    Reduction reduction{ExactModel(model)};
    ASSERT_TRUE(named(presolve_rules(), "slacks").apply(reduction));
    const Presolved presolved = reduction.finish();
    EXPECT_TRUE(presolved.model.constraints.empty());
    Point point;
    point.items() = {3, 2};
    const auto expect_slack = [&](double least) {
        const double slack = presolved.postsolve.restore(point).items().back();
        EXPECT_GE(slack, least);  // It is rounded to the feasible side.
        EXPECT_DOUBLE_EQ(slack, least);
    };
    expect_slack(6);
    point.items() = {3, 0};
    expect_slack(1);
}

TEST_F(Rule, TurnsAnEquationWithASlackIntoARange) {
    model.add_constraint(5, x * y + z, 5);
    EXPECT_EQ(after("slacks").constraints[0].body, x * y);
    EXPECT_EQ(after("slacks").constraints[0].sides, (Interval{1, 5}));
}

TEST_F(Rule, DropsABigMThatProbingShowsToBeIdle) {
    make_binary(z);
    model.add_constraint(-kInfinity, x - 4 * z, 0);
    model.add_constraint(-kInfinity, x - y + 3 * z, 3);
    EXPECT_EQ(after("probing").constraints[1].body.terms(), (x - y).terms());
}

TEST_F(Rule, TiesBinariesThatProbingShowsToBeEqual) {
    make_binary(x);
    make_binary(z);
    model.add_constraint(-kInfinity, y - 4 * x, 0);
    model.add_constraint(-kInfinity, z - y, 0);
    model.add_constraint(-kInfinity, x - z, 0);
    EXPECT_EQ(after("probing").constraints.back().body, z - x);
}

TEST_F(Rule, SolvesAnEquationInOneVariable) {
    model.objective = 49 * x * y;
    model.add_constraint(1, 49 * x, 1);
    EXPECT_EQ(after("singletons").objective, y);
}

TEST_F(Rule, TightensBoundsAndDropsIdleRows) {
    model.add_constraint(-kInfinity, x + 2 * y, 2);
    model.add_constraint(-kInfinity, x * y, 3);
    const Model tightened = after("bounds");
    EXPECT_NEAR(tightened.variables.items()[1].bounds.upper, 1, 1e-12);
    EXPECT_EQ(tightened.constraints.size(), 1U);
}

TEST_F(Rule, FixesWhatIsFixedOrUnopposed) {
    variable(x).bounds = {3, 3};
    model.objective = x * y * y - z;
    model.add_constraint(5, y + z, kInfinity);
    EXPECT_EQ(after("fixing").objective, 3 * y * y - 4);
}

TEST_F(Rule, AggregatesTwoVariables) {
    model.objective = x * z;
    model.add_constraint(0, x - 2 * y, 0);
    EXPECT_EQ(after("aggregation").objective, 2 * y * z);
}

TEST_F(Rule, MovesAConcaveVariableToItsEnds) {
    model.objective = x - x * x;
    const Polynomial b = VariableId{3};
    EXPECT_EQ(after("vertices").objective, 4 * b - 16 * b * b);
    EXPECT_TRUE(after("vertices").is_binary(VariableId{3}));
}

TEST_F(Rule, ReducesThePowersOfABinary) {
    make_binary(x);
    model.objective = x * x * x * y * y;
    EXPECT_EQ(after("binary powers").objective, x * y * y);
}

TEST_F(Rule, MergesARowWithItsNegative) {
    model.add_constraint(1, x * y + z, kInfinity);
    model.add_constraint(-2, -(x * y) - z, kInfinity);
    ASSERT_EQ(after("parallel rows").constraints.size(), 1U);
    EXPECT_EQ(after("parallel rows").constraints[0].sides, (Interval{1, 2}));
}

TEST_F(Rule, ShrinksABigM) {
    make_binary(z);
    model.add_constraint(-kInfinity, x - 1e6 * z, 0);
    EXPECT_NEAR(after("coefficients").constraints[0].body.coefficient({VariableId{2}}), -4, 1e-12);
}

TEST_F(Rule, KeepsWhatBothValuesOfABinaryImply) {
    make_binary(z);
    model.add_constraint(0, x - 2 * z, kInfinity);
    model.add_constraint(1, x + z, kInfinity);
    EXPECT_NEAR(after("probing").variables.items()[0].bounds.lower, 1, 1e-12);
}

TEST_F(Rule, SplitsALongMonomial) {
    model.objective = power(x * y * z, 8);
    EXPECT_EQ(after("long monomials").objective.degree(), 2);
    EXPECT_EQ(after("long monomials").constraints.size(), 2U);
}

TEST_F(Rule, WritesAConvexFormAsSquares) {
    model.objective = power(x + y, 2);
    const Polynomial sum = VariableId{3};
    EXPECT_EQ(after("convex forms").objective, sum * sum);
    EXPECT_EQ(after("convex forms").constraints.at(0).body, x + y - sum);
}

}  // namespace
}  // namespace rltasl::testing
