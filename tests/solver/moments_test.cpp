#include <gtest/gtest.h>

#include <Eigen/Cholesky>

#include "bounding/moments/frontal_system.hpp"
#include "bounding/moments/moment_relaxation.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

double moment_bound(const Model& model, const Box& box, int order) {
    const LiftedModel lifted(model);
    const std::vector<Clique> cliques = chordal_cliques(model, 20).value_or(std::vector<Clique>{});
    EXPECT_FALSE(cliques.empty());
    return MomentRelaxation(lifted, cliques, order).bound({.box = box}).value;
}

/// The sum of the products of neighbours on a cycle, each in [-1, 1].
Model ring(int size) {
    Model model;
    for (int k = 0; k < size; ++k) model.add_continuous(-1, 1);
    for (int k = 0; k < size; ++k) {
        model.objective = model.objective + Polynomial(VariableId{k}) * VariableId{(k + 1) % size};
    }
    return model;
}

TEST(Cliques, OfACycleAreTriangles) {
    const std::vector<Clique> cliques = chordal_cliques(ring(9), 3).value_or(std::vector<Clique>{});
    EXPECT_EQ(cliques.size(), 7);
    for (const Clique& clique : cliques) EXPECT_EQ(clique.size(), 3);
    EXPECT_FALSE(chordal_cliques(ring(9), 2).has_value());
}

TEST(Cliques, HoldEachConstraintWhole) {
    Model model = ring(9);
    const Polynomial sum =
        Polynomial(VariableId{0}) + VariableId{2} + VariableId{4} + VariableId{6};
    model.add_constraint(0, sum, 1);
    EXPECT_TRUE(std::ranges::any_of(
        chordal_cliques(model, 9).value_or(std::vector<Clique>{}),
        [&](const Clique& clique) { return std::ranges::includes(clique, sum.variables()); }));
}

TEST(FrontalSystem, SolvesLikeADenseFactorisation) {
    const std::vector<std::vector<int>> elements{{0, 1, 4}, {2, 3, 5}, {1, 4, 6}, {4, 5, 6}, {3}};
    FrontalSystem system(std::vector{2, 4, 7}, elements);
    system.clear();
    RandomModels random(3);
    Eigen::MatrixXd dense = Eigen::MatrixXd::Zero(7, 7);
    for (int k = 0; k < std::ssize(elements); ++k) {
        const auto size = std::ssize(elements[k]);
        Eigen::MatrixXd root(size, size);
        for (double& entry : root.reshaped()) entry = random.real({-1, 1});
        const Eigen::MatrixXd values = root * root.transpose();
        system.add(k, values);
        dense(elements[k], elements[k]) += values;
    }
    ASSERT_TRUE(system.factorise(0));
    const Eigen::VectorXd side = Eigen::VectorXd::LinSpaced(7, 1, 7);
    Eigen::VectorXd x = side;
    system.solve(x);
    EXPECT_TRUE(x.isApprox(dense.llt().solve(side), 1e-8));
}

TEST(Moments, OfTheSecondOrderCloseTheGapOfAPentagon) {
    Model model = ring(5);
    for (const VariableId j : model.variables.ids()) model.add_constraint(1, power(j, 2), 1);
    EXPECT_NEAR(moment_bound(model, model.box(), 1), -5 * (1 + std::sqrt(5.0)) / 4, 1e-4);
    EXPECT_NEAR(moment_bound(model, model.box(), 2), -3, 1e-4);
}

TEST(Moments, ProveThatDiscsAreApart) {
    Model model;
    const Polynomial x = model.add_continuous(-3, 3);
    const Polynomial y = model.add_continuous(-3, 3);
    model.objective = x * y;
    for (const double centre : {-1.0, 1.0}) {
        model.add_constraint(-kInfinity, power(x - centre, 2) + power(y - centre, 2), 1);
    }
    EXPECT_EQ(moment_bound(model, model.box(), 1), kInfinity);
}

TEST(Moments, KeepAPlantedPoint) {
    RandomModels random(8);
    int better_than_intervals = 0;
    for (int trial = 0; trial < 120; ++trial) {
        SCOPED_TRACE(trial);
        Model model = random.model(
            {.continuous = 2 + trial % 3, .degree = 2 + trial % 5 / 2, .terms = 3 + trial % 7});
        const Point& point = random.feasible_point();
        const double value = model.objective.value(point);
        // With this row the point is the best of its neighbours, so the bound has no room.
        if (trial % 4 == 0) model.add_constraint(value, model.objective, kInfinity);
        const Box box = random.box_around(model, point);
        const double bound = moment_bound(model, box, least_order(model) + trial % 2);
        EXPECT_LE(bound, value);
        better_than_intervals += bound > model.objective.range(box).lower ? 1 : 0;
    }
    EXPECT_GT(better_than_intervals, 80);
}

}  // namespace
}  // namespace rltasl::testing
