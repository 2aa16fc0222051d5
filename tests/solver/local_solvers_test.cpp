#include "local/local_solvers.hpp"

#include <gtest/gtest.h>

#include "model/feasibility.hpp"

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

INSTANTIATE_TEST_SUITE_P(Heuristics, EveryLocalSolver,
                         ::testing::Values(solve_by_newton, solve_by_interior_method),
                         [](const auto& info) { return std::to_string(info.index); });

}  // namespace
}  // namespace rltasl::testing
