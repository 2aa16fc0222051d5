#include <gtest/gtest.h>

#include <array>

#include "bounding/simplex/linear_relaxation.hpp"
#include "bounding/simplex/pure_factors.hpp"
#include "lp/engines/engines.hpp"
#include "options/resolve.hpp"
#include "search/planning.hpp"
#include "search/solve.hpp"
#include "study/loose_relaxation.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

double root_bound(const Model& model, const std::string& settings) {
    const LiftedModel lifted(model, settings == "boundfactors=full"
                                        ? all_products(model, model.degree())
                                        : std::vector<Monomial>{});
    const Options options = parse_options("preset=textbook " + settings);
    const auto relaxation =
        relaxation_for(lifted, make_plan(model, options), lp::find_engine("clp")());
    relaxation->sync(model.box(), nullptr, {}, false);
    return relaxation->lp().solve({}).bound;
}

TEST(RltBound, IsExactForOneProductOnABox) {
    Model model;
    const Polynomial x = model.add_continuous(-1, 2);
    const Polynomial y = model.add_continuous(-3, 1);
    model.objective = x * y;
    EXPECT_NEAR(root_bound(model, ""), -6, 1e-9);  // At the corner (2, -3).
}

TEST(RltBound, MissesTheMinimumOfASquare) {
    Model model;
    model.objective = power(model.add_continuous(-1, 1), 2);
    EXPECT_NEAR(root_bound(model, ""), -1, 1e-9);  // The tangents at the ends meet at (0, -1).
}

TEST(RltBound, IsExactOnceAllButOneVariableAreFixed) {
    Model model;
    const Polynomial x = model.add_continuous(1, 1);
    const Polynomial y = model.add_continuous(2, 2);
    const Polynomial z = model.add_continuous(0, 3);
    model.objective = x * y * z - 2 * z;
    EXPECT_NEAR(root_bound(model, "auxbounds=loose"), 0, 1e-9);
}

TEST(Lifting, HoldsEveryDivisorAndFindsTheJSets) {
    const VariableId x{0};
    const VariableId y{1};
    const Lifting lifting(2, {{x, x, y}, {x, y}, {y, y}});
    EXPECT_EQ(lifting.size(), 7);  // 1, x, y, x², xy, y², x²y.
    EXPECT_EQ(lifting.maximal_products(3),
              (std::vector{lifting.at({y, y}), lifting.at({x, x, y})}));
}

TEST(Frame, KeepsTheValuesOfPolynomialsAndBoundFactors) {
    RandomModels random(2);
    for (int trial = 0; trial < 100; ++trial) {
        const Model model = random.model({.continuous = 3, .degree = 5});
        const LiftedModel lifted(model);
        IndexedVector<VariableId, Axis> axes;
        Point s;
        Point x;
        for (const Variable& variable : model.variables) {
            const Axis axis = trial % 2 == 0 ? Axis::centred(variable.bounds)
                                             : Axis::shifted(variable.bounds, 0.5, 2);
            x.push_back(axis.to_original(s[s.push_back(random.real(axis.range))]));
            axes.push_back(axis);
        }
        const Frame frame(lifted.lifting, axes);
        LiftedPoint z;
        lifted.lifting.lift(s, z);
        std::vector<double> coefficients;
        const auto value_over = [&](const std::vector<ColumnId>& columns) {
            double sum = 0;
            for (std::size_t k = 0; k < columns.size(); ++k) sum += coefficients[k] * z[columns[k]];
            return sum;
        };
        lifted.objective.rewrite(frame, coefficients);
        ASSERT_NEAR(value_over(lifted.objective.columns()), model.objective.value(x), 1e-8);

        std::vector<double> values;
        for (const ColumnId column : lifted.lifting.maximal_products(5)) {
            const JSet j_set(lifted.lifting, column);
            j_set.evaluate(frame, z, values);
            for (int choice = 0; choice < j_set.size(); ++choice) {
                j_set.expand(frame, choice, coefficients);
                ASSERT_NEAR(value_over(j_set.divisors()), values[choice], 1e-9);
                ASSERT_GE(values[choice], -1e-9);
            }
        }
    }
}

TEST(PureFactors, MoveToWhatTheirProductsImplyAndKeepEveryRowsValue) {
    Model model;
    const Polynomial quality = model.add_continuous(1, 9);
    const Polynomial first = model.add_continuous(2, 100);
    const Polynomial second = model.add_continuous(0, 100);
    model.objective = quality * first - 2 * quality * second + first + second;
    const LiftedModel lifted(model);
    const auto column = [&](const Polynomial& product) {
        return lifted.lifting.at(product.terms()[0].monomial);
    };
    const Frame frame(lifted.lifting,
                      IndexedVector<VariableId, Axis>(std::vector{Axis::shifted({1, 9}, 1, 2),
                                                                  Axis::shifted({2, 100}, 2, 4),
                                                                  Axis::shifted({0, 100}, 0)}));
    // A quality of 3 and flows of 10 and 30, whose products are 80 and 120: a mean quality of 5.
    LiftedPoint point(lifted.lifting.size(), 1.0);
    point[column(first)] = 2;
    point[column(second)] = 30;
    point[column(quality * first)] = 8.25;
    point[column(quality * second)] = 45;
    std::vector<double> coefficients;
    lifted.objective.rewrite(frame, coefficients);
    const auto objective = [&] {
        double sum = 0;
        for (int k = 0; k < lifted.objective.size(); ++k)
            sum += coefficients[k] * point[lifted.objective.columns()[k]];
        return sum;
    };
    ASSERT_EQ(objective(), 80 - 2 * 120 + 10 + 30);

    PureFactors(lifted).settle(frame, point);
    EXPECT_EQ(frame[VariableId{0}].to_original(point[column(quality)]), 5);
    EXPECT_EQ(point[column(first)], 2);
    EXPECT_EQ(point[column(second)], 30);
    EXPECT_EQ(objective(), 80 - 2 * 120 + 10 + 30);
}

TEST(Theorem1, BoundFactorsAloneKeepEachColumnBetweenTheProductsOfTheBounds) {
    RandomModels random(3);
    const Options options = parse_options("preset=textbook auxbounds=loose");
    for (int trial = 0; trial < 20; ++trial) {
        Model model =
            random.model({.continuous = 3, .degree = 2 + trial % 3, .rows = 0, .linear_rows = 0});
        Point lower;
        Point upper;
        for (Variable& variable : model.variables) {
            variable.bounds = {random.real({0, 1}), random.real({1.5, 3})};
            lower.push_back(variable.bounds.lower);
            upper.push_back(variable.bounds.upper);
        }
        const LiftedModel lifted(model);
        const auto relaxation =
            relaxation_for(lifted, make_plan(model, options), lp::find_engine("clp")());
        relaxation->sync(model.box(), nullptr, {}, false);
        for (const ColumnId column : lifted.lifting.columns()) {
            if (!lifted.lifting.is_product(column)) continue;
            ASSERT_EQ(relaxation->lp().problem().lower[index(column) - 1], -kInfinity);
            ASSERT_EQ(relaxation->lp().problem().upper[index(column) - 1], kInfinity);
            for (const double sign : {1.0, -1.0}) {
                relaxation->lp().set_objective(
                    {std::array{Lifting::kConstant, column}, std::array{0.0, sign}});
                const SafeSolution solution = relaxation->lp().solve({});
                ASSERT_EQ(solution.claim, lp::Outcome::kOptimal);
                EXPECT_NEAR(solution.point[column],
                            lifted.lifting.monomial(column).value(sign > 0 ? lower : upper), 1e-6);
            }
        }
    }
}

TEST(AuxiliaryBounds, TightOnesReachTheEngine) {
    Model model;
    model.objective = Polynomial(model.add_continuous(1, 2)) * model.add_continuous(3, 4);
    const LiftedModel lifted(model);
    const Options options = parse_options("preset=textbook auxbounds=tight");
    const auto relaxation =
        relaxation_for(lifted, make_plan(model, options), lp::find_engine("clp")());
    relaxation->sync(model.box(), nullptr, {}, false);
    EXPECT_NEAR(relaxation->lp().problem().lower.back(), 3, 1e-12);
    EXPECT_NEAR(relaxation->lp().problem().upper.back(), 8, 1e-12);
}

TEST(AuxiliaryBounds, LeaveTheRootBoundAsItIs) {
    RandomModels random(4);
    for (int trial = 0; trial < 60; ++trial) {
        const Model model = random.model({.continuous = 4, .degree = 2 + trial % 3});
        const double loose = root_bound(model, "auxbounds=loose");
        EXPECT_NEAR(root_bound(model, "auxbounds=tight"), loose, 1e-6 * (1 + std::abs(loose)));
        EXPECT_GE(root_bound(model, "boundfactors=full"), loose - 1e-6 * (1 + std::abs(loose)));
    }
}

TEST(FixedTree, TimesBothRelaxationsOnTheTreeOfTheLooseOne) {
    const Model model = RandomModels(5).model({.continuous = 4, .degree = 4, .terms = 12});
    const Result loose = solve(model, parse_options("preset=textbook auxbounds=loose"));
    const Result fixed =
        solve(model, parse_options("preset=textbook auxbounds=loose fixedtree=on"));
    EXPECT_EQ(fixed.nodes, loose.nodes);
    EXPECT_FALSE(loose.fixed_tree);
    EXPECT_GT(fixed.fixed_tree.value_or(FixedTreeTimes{}).loose_seconds, 0);
    EXPECT_GT(fixed.fixed_tree.value_or(FixedTreeTimes{}).tight_seconds, 0);
}

}  // namespace
}  // namespace rltasl::testing
