#include "local/local_solvers.hpp"

#include <gtest/gtest.h>

#include "local/sparse_ldl.hpp"
#include "model/feasibility.hpp"
#include "support/random.hpp"

namespace rltasl::testing {
namespace {

using LocalSolver = decltype(&solve_by_newton);

class EveryLocalSolver : public ::testing::TestWithParam<LocalSolver> {
  protected:
    static void expect_minimum(const Model& model, double start, double minimum) {
        const LiftedModel lifted(model);
        Derivatives derivatives(lifted);
        const Box box = model.box();
        Point point(box.size());
        for (const VariableId j : box.ids()) point[j] = box[j].clamp(start);
        point = GetParam()(derivatives, box, point, {}, kInfinity).point;
        EXPECT_TRUE(rows_seem_to_hold(model, point, 1e-6));
        for (const VariableId j : box.ids()) EXPECT_LE(violation(point[j], box[j]), 1e-6);
        EXPECT_NEAR(model.objective.value(point), minimum, 1e-4 * (1 + std::abs(minimum)));
    }
};

TEST_P(EveryLocalSolver, ReachesASphereFromInside) {
    Model model;
    Polynomial squares;
    for (int k = 0; k < 25; ++k) {
        const Polynomial x = model.add_continuous(-kInfinity, kInfinity);
        model.objective = model.objective - x;
        squares = squares + x * x;
    }
    model.add_constraint(4, squares, 4);
    expect_minimum(model, 0.1, -10);
}

TEST_P(EveryLocalSolver, TakesFixedVariablesAndRowsOfDifferentSizes) {
    Model model;
    const Polynomial x = model.add_continuous(0, 100);
    const Polynomial y = model.add_continuous(0, 100);
    const Polynomial fixed = model.add_continuous(3, 3);
    model.objective = x + 4 * y;
    model.add_constraint(1e4 * 48, 1e4 * fixed * x * y, kInfinity);  // At (8, 2).
    model.add_constraint(-kInfinity, 1e-3 * (x + y), 1);
    expect_minimum(model, 1, 16);
}

TEST(SuccessiveLps, BlendToTheBestOfHaverlysPool) {
    // A share q of the pool has 3 % of sulphur, and the rest 1 %. The products allow 2.5 and 1.5.
    Model model;
    const Polynomial q = model.add_continuous(0, 1);
    const Polynomial pool_x = model.add_continuous(0, 100);
    const Polynomial pool_y = model.add_continuous(0, 200);
    const Polynomial direct_x = model.add_continuous(0, 100);
    const Polynomial direct_y = model.add_continuous(0, 200);
    model.objective =
        (16 - 10 * q) * (pool_x + pool_y) - 9 * pool_x - 15 * pool_y + direct_x - 5 * direct_y;
    model.add_constraint(-kInfinity, pool_x + direct_x, 100);
    model.add_constraint(-kInfinity, pool_y + direct_y, 200);
    model.add_constraint(-kInfinity, (2 * q - 1.5) * pool_x - 0.5 * direct_x, 0);
    model.add_constraint(-kInfinity, (2 * q - 0.5) * pool_y + 0.5 * direct_y, 0);
    const LiftedModel lifted(model);
    Derivatives derivatives(lifted);
    const Point start(std::vector{0.1, 90.0, 150.0, 90.0, 150.0});
    const Point point =
        solve_by_successive_lps(derivatives, model.box(), start, {}, kInfinity).point;
    EXPECT_TRUE(rows_seem_to_hold(model, point, 1e-6));
    EXPECT_NEAR(model.objective.value(point), -400, 1e-4);
}

TEST(Restoration, MeetsALongChainOfEquationsWithinTheBounds) {
    // Euler's steps for x' = u·x from 1 to 2, which takes a u of 0.69 on average.
    constexpr int kSteps = 300;
    Model model;
    Polynomial x = 1.0;
    for (int k = 1; k <= kSteps; ++k) {
        const Polynomial next = model.add_continuous(k == kSteps ? 2 : 0, 2);
        const Polynomial u = model.add_continuous(0, 0.8);
        model.add_constraint(0, x + 1.0 / kSteps * u * x - next, 0);
        x = next;
    }
    const LiftedModel lifted(model);
    Derivatives derivatives(lifted);
    const Box box = model.box();
    Point point;
    for (const Interval range : box) point.push_back(range.lower);
    point = restore_feasibility(derivatives, box, point, 1e-12, {}, kInfinity).point;
    EXPECT_TRUE(rows_seem_to_hold(model, point, 1e-11));
    for (const VariableId j : box.ids()) EXPECT_LE(violation(point[j], box[j]), 1e-15);
}

TEST(SparseLdl, SolvesIndefiniteSystemsFromSparseToFull) {
    constexpr int kSize = 150;
    Random random(1);
    for (const double density : {0.0, 0.01, 0.05, 1.0}) {
        Eigen::MatrixXd upper = Eigen::MatrixXd::Zero(kSize, kSize);
        for (int k = 0; k < kSize; ++k) {
            upper(k, k) = k % 3 == 0 ? -kSize : kSize;
            for (int j = 0; j < k; ++j)
                upper(j, k) = uniform(random) < density ? uniform(random) : 0;
        }
        const SparseLdl::Matrix matrix = upper.sparseView();
        SparseLdl factor(matrix);
        ASSERT_TRUE(factor.factorise(2 * matrix));
        ASSERT_TRUE(factor.factorise(matrix));
        EXPECT_EQ((factor.pivots().array() < 0).count(), kSize / 3);
        const Eigen::VectorXd x = Eigen::VectorXd::LinSpaced(kSize, -1, 2);
        EXPECT_LT((factor.solve(matrix.selfadjointView<Eigen::Upper>() * x) - x).norm(), 1e-12);
    }
}

INSTANTIATE_TEST_SUITE_P(Heuristics, EveryLocalSolver,
                         ::testing::Values(solve_by_newton, solve_by_interior_method,
                                           solve_by_successive_lps),
                         [](const auto& info) { return std::to_string(info.index); });

}  // namespace
}  // namespace rltasl::testing
