// LPs whose columns can move without end at no cost get their bounds, and those are valid.

#include <gtest/gtest.h>

#include "bounding/simplex/refinement.hpp"
#include "bounding/simplex/simplex_bounder.hpp"
#include "exact/exact_model.hpp"
#include "exact/long_fractions.hpp"
#include "lp/simplex/native_engine.hpp"
#include "search/solve.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

Polynomial add_difference(Model& model) {
    const Polynomial positive = model.add_continuous(0, kInfinity);
    return positive - Polynomial(model.add_continuous(0, kInfinity));
}

double two_decimals(RandomModels& random) {
    return random.whole(1, 200) / 100.0 * (random.whole(0, 1) == 0 ? -1 : 1);
}

double closed_optimum(const Model& model) {
    const Result result = solve(model, {});
    EXPECT_EQ(result.status, Status::kOptimal);
    return result.objective.value_or(kInfinity);
}

double root_bound_of(const ExactModel& exact) {
    const Model model = rounded(exact);
    const LiftedModel lifted(model);
    Statistics statistics;
    SimplexBounder bounder(lifted, {}, lp::make_native_engine(), statistics, {}, &exact);
    return bounder.bound({.box = model.box()}).value;
}

TEST(FreeColumns, WrittenAsDifferencesGetABound) {
    Model model;
    const Polynomial x = add_difference(model);
    const Polynomial y = add_difference(model);
    for (const Polynomial& body : {0.3 * x + 1.1 * y, -0.7 * x + 0.2 * y, 0.1 * x - 0.9 * y}) {
        const Polynomial shortfall = model.add_continuous(0, kInfinity);
        model.add_constraint(1, body + shortfall, kInfinity);
        model.objective = model.objective + shortfall;
    }
    EXPECT_NEAR(closed_optimum(model), 182.0 / 83,
                1e-6);  // The multipliers are 61, 38 and 83 / 83.
}

/// Adding the same to all three changes nothing. Each is measured in its own unit.
Model potentials_in(double x_unit, double y_unit, double z_unit) {
    Model model;
    const Polynomial x = x_unit * Polynomial(model.add_continuous(-kInfinity, kInfinity));
    const Polynomial y = y_unit * Polynomial(model.add_continuous(-kInfinity, kInfinity));
    const Polynomial z = z_unit * Polynomial(model.add_continuous(-kInfinity, kInfinity));
    model.objective = x - z;
    model.add_constraint(1, 3 * x - 2 * y - z, kInfinity);
    model.add_constraint(1, 7 * y - 7 * z, kInfinity);
    model.add_constraint(0, x - y, kInfinity);
    return model;
}

TEST(FreeColumns, AsPotentialsGetABoundInAnyUnits) {
    for (const double x : {1.0, 0x1p-20, 0x1p20}) {
        for (const double y : {1.0, 0x1p-20, 0x1p20}) {
            for (const double z : {1.0, 0x1p-20, 0x1p20}) {
                const double bound = root_bound_of(ExactModel(potentials_in(x, y, z)));
                EXPECT_LE(bound, Number(3) / 7);
                EXPECT_GT(bound, 3.0 / 7 - 1e-6);
            }
        }
    }
}

TEST(FreeColumns, GetNoBoundIfTheirRayFallsByARounding) {
    for (const double slope : {1 + kEpsilon, 1 - kEpsilon / 2}) {
        Model model = potentials_in(1, 1, 1);
        model.objective = slope * Polynomial(VariableId{0}) - Polynomial(VariableId{2});
        EXPECT_EQ(root_bound_of(ExactModel(model)), -kInfinity);
    }
}

TEST(FreeColumns, AreJudgedByTheFractionsAndNotByTheirRounding) {
    const auto bound_with = [](const Number& excess) {
        ExactModel model(potentials_in(1, 1, 1));
        ExactRow& row = model.constraints[0];
        row.body = Number(1) / 3 * row.body + excess * ExactPolynomial(VariableId{1});
        row.sides.lower = 0.5;
        model.constraints.pop_back();
        return root_bound_of(model);
    };
    EXPECT_NEAR(bound_with(0), 0.5 + 2.0 / 21, 1e-9);  // The multipliers are 1 and 2/21.
    EXPECT_EQ(bound_with(1e-30), -kInfinity);
}

TEST(FreeColumns, DoNotKeepARayFromProvingInfeasibility) {
    Model model;
    const Polynomial x = add_difference(model);
    const Polynomial y = add_difference(model);
    for (const Polynomial& body : {0.3 * x + 1.1 * y, -0.7 * x + 0.2 * y, 0.1 * x - 0.9 * y})
        model.add_constraint(1, body, kInfinity);
    EXPECT_EQ(solve(model, {}).status, Status::kInfeasible);
}

struct Regression {
    int rows = 10;
    int integers = 0;
    bool has_squares = false;
    bool has_differences = true;
    double largest_error = kInfinity;
};

/// A fit in the 1-norm, of sparse decimal data.
Model regression(unsigned seed, const Regression& shape) {
    RandomModels random(seed);
    Model model;
    std::vector<Polynomial> weights;
    for (int j = 0; j < shape.rows / 2; ++j) {
        weights.push_back(shape.has_differences ? add_difference(model)
                                                : model.add_continuous(-kInfinity, kInfinity));
        if (shape.has_squares && j % 2 == 0)
            model.objective = model.objective + 0.25 * power(weights.back(), 2);
    }
    for (int j = 0; j < shape.integers; ++j) model.add_integer(0, 3);
    const int count = model.variables.size();
    for (int i = 0; i < shape.rows; ++i) {
        const Polynomial over = model.add_continuous(0, shape.largest_error);
        const Polynomial under = model.add_continuous(0, shape.largest_error);
        Polynomial body = over - under;
        for (int k = 0; k < 3; ++k) {
            const double coefficient = two_decimals(random);
            body = body + coefficient * weights[random.whole(0, shape.rows / 2 - 1)];
        }
        if (shape.integers > 0)
            body = body +
                   two_decimals(random) * Polynomial(VariableId{count - 1 - i % shape.integers});
        const double side = two_decimals(random);
        model.add_constraint(side, body, side);
        model.objective = model.objective + over + under;
    }
    return model;
}

TEST(FreeColumns, HaveTheSameOptimumHoweverTheyAreWritten) {
    for (const Regression& shape :
         {Regression{}, Regression{.integers = 4}, Regression{.has_squares = true},
          Regression{.largest_error = 1e12}, Regression{.rows = 300}}) {
        for (unsigned seed = 0; seed < (shape.rows > 100 ? 2 : 20); ++seed) {
            SCOPED_TRACE(seed);
            Regression plain = shape;
            plain.has_differences = false;
            const double optimum = closed_optimum(regression(seed, plain));
            EXPECT_NEAR(closed_optimum(regression(seed, shape)), optimum, 1e-3 * (1 + optimum));
        }
    }
}

/// A degenerate LP with dependent columns and rows in thirds and sevenths. The planted point is
/// optimal, since it has multipliers.
TEST(FreeColumns, GetBoundsThatReachAPlantedOptimumAndNeverPassIt) {
    RandomModels random(28);
    for (int trial = 0; trial < 200; ++trial) {
        SCOPED_TRACE(trial);
        ExactModel model;
        Point planted;
        const int count = random.whole(3, 20);
        for (int j = 0; j < count; ++j) {
            const double at = random.whole(-3, 3);
            planted.push_back(at);
            model.variables.push_back(
                {.bounds = {trial % 3 == 0 ? -kInfinity : at - random.whole(0, 1), kInfinity}});
        }
        const auto any = [&] { return ExactPolynomial(VariableId{random.whole(0, count - 1)}); };
        for (int i = 0; i < 2 * count; ++i) {
            ExactPolynomial body;
            for (const double divisor : {3, 7}) {
                const ExactPolynomial from = any();
                const ExactPolynomial difference = from - any();
                body = body + Number(two_decimals(random)) / divisor * difference;
            }
            body = body - body.value(planted);
            model.objective.body = model.objective.body + Number(random.whole(0, 2)) * body;
            model.constraints.push_back({body, {0, i % 5 == 0 ? 0 : kInfinity}});
        }
        const double bound = root_bound_of(model);
        EXPECT_LE(bound, 0);
        EXPECT_GT(bound, -1e-6);
    }
}

/// A dense square system, whose solution has thousands of digits and lies near `start`.
SignSystem dense_equations(std::vector<double>& start) {
    constexpr int kSize = 40;
    RandomModels random(3);
    SignSystem system{.signs = std::vector<Signs>(kSize, {true, true})};
    for (int i = 0; i < kSize; ++i) start.push_back(two_decimals(random));
    for (int e = 0; e < kSize; ++e) {
        Equation<Number>& form = system.conditions.emplace_back().form;
        double sum = 0;
        for (int i = 0; i < kSize; ++i) {
            form.entries.emplace_back(i, two_decimals(random));
            sum += form.entries.back().second.nearest() * start[i];
        }
        form.constant = -sum;
    }
    return system;
}

TEST(SolutionNear, SolvesEquationsExactlyAndEnclosesTheValues) {
    std::vector<double> start;
    const SignSystem system = dense_equations(start);
    Allowance allowance({}, kInfinity);
    const std::optional<RationalVector> x = solution_near(system, start, allowance);
    ASSERT_TRUE(x);
    const LongFractions long_fractions;
    const ExactnessWatch watch;
    for (const SignCondition& condition : system.conditions) {
        Number sum = condition.form.constant;
        for (const auto& [i, coefficient] : condition.form.entries)
            sum = sum + coefficient * x->number(i);
        EXPECT_TRUE(sum.is_zero());
    }
    EXPECT_TRUE(watch.is_exact());
    for (int i = 0; i < std::ssize(start); ++i) {
        const Interval enclosure = x->ball(i).enclosure();
        EXPECT_TRUE(x->number(i) >= enclosure.lower && x->number(i) <= enclosure.upper);
        EXPECT_NEAR(enclosure.lower, start[i], 1e-9);
    }
}

TEST(SolutionNear, StopsAtItsDeadlineAndAtItsBudget) {
    std::vector<double> start;
    const SignSystem system = dense_equations(start);
    Allowance ample({}, kInfinity);
    ASSERT_TRUE(solution_near(system, start, ample));
    Allowance late(Deadline(0), kInfinity);
    EXPECT_FALSE(solution_near(system, start, late));
    Allowance poor({}, ample.spent() / 2);
    EXPECT_FALSE(solution_near(system, start, poor));
    EXPECT_LT(poor.spent(), 0.75 * ample.spent());
}

}  // namespace
}  // namespace rltasl::testing
