#include <gtest/gtest.h>

#include "bounding/simplex/lagrangian_bound.hpp"
#include "exact/linear_system.hpp"
#include "exact/polynomial_judge.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

TEST(Number, DoesNotRound) {
    EXPECT_EQ(Number(1) / 49 * 49, 1);
    EXPECT_EQ(Number(1e30) + 1 - 1e30, 1);
    EXPECT_GT(Number(0.1) + 0.2, 0.3);
    EXPECT_LT(Number(0.1) + 0.2, 0.1 + 0.2);
    EXPECT_GT(Number(1e-200) * 1e-200, 0);
    EXPECT_TRUE((Number(1e17) + 1).is_whole());
}

TEST(Number, IsNotFiniteAfterAnOverflowOrADivisionByZero) {
    EXPECT_FALSE((Number(1e200) * 1e200 / 1e200).is_finite());
    EXPECT_FALSE((Number(1) / 0).is_finite());
}

TEST(Number, DoubtsDecimalsButNotWholeNumbers) {
    const Number tenth = Number::datum(0.1);
    const Number residue = 3 * tenth - Number::datum(0.3);
    EXPECT_FALSE(residue.is_zero());
    EXPECT_TRUE(residue.may_be_zero());
    EXPECT_FALSE((Number::datum(4e15 + 1) - Number::datum(4e15)).may_be_zero());
}

TEST(Number, StaysShortUnderEndlessSquaring) {
    Number x = 1 + Number(1e-40) / 3;
    for (int k = 0; k < 120; ++k) x = x * x;
    EXPECT_NEAR(x.nearest(), std::exp(0x1p120 * 1e-40 / 3), 1e-12);
}

TEST(Ball, EnclosesTheExactResult) {
    RandomModels random(1);
    const auto draw = [&] { return std::ldexp(random.real({-1, 1}), random.whole(-40, 40)); };
    for (int trial = 0; trial < 2000; ++trial) {
        Ball ball = draw();
        Number exact = ball.nearest();
        for (int step = 0; step < 6; ++step) {
            const double x = random.whole(0, 3) == 0 ? -ball.nearest() : draw();
            const int operation = x == 0 ? 0 : random.whole(0, 2);
            ball = operation == 0 ? ball + x : operation == 1 ? ball * x : ball / x;
            exact = operation == 0 ? exact + x : operation == 1 ? exact * x : exact / x;
            const double leading = ball.nearest();
            const Number miss = exact - leading - static_cast<double>(ball.centre - leading);
            ASSERT_LE(std::abs(miss.nearest()), ball.radius * (1 + 1e-12));
            ASSERT_TRUE(exact >= exact.enclosure().lower && exact <= exact.enclosure().upper);
        }
    }
    EXPECT_TRUE((Ball(6) / 3 - 2).is_zero());
}

TEST(SolveNear, SettlesOneUnknownForEachIndependentEquation) {
    // 3a − b = 0, b + 7c = 1, and twice the first with a constant that it cannot meet.
    const std::vector<Equation<Number>> equations{
        {{{0, 3}, {1, -1}}, 0}, {{{1, 1}, {2, 7}}, -1}, {{{0, 6}, {1, -2}}, 5, 1}};
    std::vector<Number> x{0.1, 0.3, 0.1};
    const auto residuals = solve_near(equations, std::vector{1.0, 1.0, 0.0}, 100, x);
    EXPECT_EQ(residuals, (std::vector<Number>{0, 0, 5}));
    EXPECT_EQ(x[2], 0.1);
    EXPECT_EQ(x[1], 1 - Number(7) * 0.1);
    EXPECT_EQ(3 * x[0], x[1]);
}

/// min cost·x over 3·x₀ − x₁ ≥ 1, from a multiplier that is a rounded third.
double bound_over_a_row(const std::vector<Interval>& ranges, const std::vector<double>& cost) {
    lp::Rows rows;
    rows.add_entry(0, 3);
    rows.add_entry(1, -1);
    rows.finish_row(1, kInfinity);
    lp::Rows no_errors;
    no_errors.finish_row(0, 0);
    const std::vector<double> zero{0};
    return lagrangian_bound({rows, zero, no_errors, ranges, cost, {}}, std::vector{1.0 / 3}, {})
        .value;
}

TEST(LagrangianBound, CorrectsTheMultipliersForAFreeColumn) {
    const double bound = bound_over_a_row({{}, {0, 1}}, {1, 0});
    EXPECT_LE(bound, Number(1) / 3);
    EXPECT_GT(bound, 1.0 / 3 - 1e-15);
}

TEST(LagrangianBound, NeverTakesASmallSlopeForZero) {
    const double slightly_steeper = -1.0 / 3 - 1e-12;
    EXPECT_EQ(bound_over_a_row({{}, {0, kInfinity}}, {1, slightly_steeper}), -kInfinity);
    EXPECT_LT(bound_over_a_row({{}, {0, 1e13}}, {1, slightly_steeper}), -9);
}

TEST(Judge, DecidesWhereDoubleWouldNot) {
    Model model;
    const Polynomial x = model.add_continuous(-kInfinity, kInfinity);
    model.objective = power(x - 1e5, 3);
    model.add_constraint(-kInfinity, model.objective, 0);
    const ExactModel exact(model);
    const PolynomialJudge judge(exact);
    const Point point(1, 1e5 + 0x1p-7);
    EXPECT_EQ(judge.objective(point), 0x1p-21);
    EXPECT_EQ(largest_violation(judge.residuals(point).value_or(std::vector<Residual>{})), 0x1p-21);
}

}  // namespace
}  // namespace rltasl::testing
