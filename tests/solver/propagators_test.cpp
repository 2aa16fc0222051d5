#include <gtest/gtest.h>

#include <random>

#include "domain/propagator.hpp"
#include "relations/ordered_set.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

/// The model's box after one propagator; nothing if that finds it empty.
std::optional<Box> propagated(std::string_view name, const Model& model,
                              double ceiling = kInfinity) {
    Domain domain(std::make_shared<const DomainRows>(model));
    const auto propagator = named(propagators(), name).make({domain.rows(), Keeping::kAnOptimum});
    if (propagator && propagator->tighten(domain, {.ceiling = ceiling}) == Tightening::kEmpty)
        return std::nullopt;
    return domain.box();
}

Interval range_after(std::string_view name, const Model& model, VariableId j,
                     double ceiling = kInfinity) {
    return propagated(name, model, ceiling).value_or(model.box())[j];
}

TEST(Propagator, OfIntervalsUsesTheRowsAndTheCeiling) {
    Model model;
    const VariableId x = model.add_continuous(0, 10);
    const VariableId y = model.add_continuous(0, 10);
    model.objective = y;
    model.add_constraint(6, Polynomial(x) * y, kInfinity);
    EXPECT_NEAR(range_after("intervals", model, x, 2).lower, 3, 1e-12);
    EXPECT_FALSE(propagated("intervals", model, 0.5));
}

TEST(Propagator, OfIntervalsUsesRelations) {
    Model model;
    const VariableId x = model.add_continuous(1, 2);
    const VariableId y = model.add_continuous(0, 2);
    const VariableId z = model.add_continuous(0, 2);
    model.relations.push_back(relation_of({2, {x, y, z}}));
    EXPECT_EQ(range_after("intervals", model, y), (Interval{0, 2}));
    EXPECT_EQ(range_after("intervals", model, z), (Interval{0, 0}));
}

TEST(Propagator, OfStationarityMovesAVariableDownItsSlope) {
    Model model;
    const VariableId x = model.add_continuous(1, 3);
    model.objective = Polynomial(x) * model.add_continuous(1, 2);
    EXPECT_EQ(range_after("stationarity", model, x), (Interval{1, 1}));
}

TEST(Propagator, OfGrowthConfinesFreeVariablesOnlyUnderLeadingPowers) {
    Model model;
    const VariableId x = model.add_continuous(-kInfinity, kInfinity);
    const VariableId y = model.add_continuous(-kInfinity, kInfinity);
    model.objective = power(x, 6) - 2 * power(x, 4) + Polynomial(x) * y + power(y, 4);
    EXPECT_FALSE(range_after("intervals", model, y, 0).is_finite());
    EXPECT_LT(range_after("growth", model, y, 0).magnitude(), 3);
    EXPECT_FALSE(range_after("growth", model, y).is_finite());
    // Both are zero all along a line.
    model.objective = power(x, 2) - 2 * Polynomial(x) * y + power(y, 2);
    EXPECT_FALSE(range_after("growth", model, y, 0).is_finite());
    model.objective = power(x, 4) - power(x, 3) * y + power(y, 2) * (power(y, 2) - power(x, 2));
    EXPECT_FALSE(range_after("growth", model, y, 0).is_finite());
}

TEST(Propagator, OfGrowthKeepsAPlantedPoint) {
    std::mt19937 random(5);
    const auto between = [&](double lower, double upper) {
        return std::uniform_real_distribution(lower, upper)(random);
    };
    const auto any_size = [&] { return std::pow(10, between(-3, 3)); };
    int confined = 0;
    for (int trial = 0; trial < 3000; ++trial) {
        Model model;
        Point point;
        Polynomial body;
        for (int k = 0; k < 3; ++k) {
            const double x = between(-1, 1) * any_size();
            point.push_back(x);
            const VariableId j =
                model.add_continuous(random() % 3 == 0 ? x - any_size() : -kInfinity,
                                     random() % 3 == 0 ? x + any_size() : kInfinity);
            body = body + any_size() * power(j, static_cast<int>(random() % 5 == 0 ? 5 : 6));
        }
        for (int k = 0; k < 4; ++k) {
            Polynomial term = between(-1, 1) * any_size();
            for (auto factors = random() % 7; factors > 0; --factors)
                term = term * static_cast<VariableId>(random() % 3);
            body = body + term;
        }
        const double ceiling = round_up(body.value(point));
        if (trial % 2 == 0) {
            model.objective = body;
        } else {
            model.add_constraint(-ceiling, -body, kInfinity);
        }
        const Box box = propagated("growth", model, ceiling).value_or(Box(3, {1, 0}));
        confined += box != model.box() ? 1 : 0;
        for (const VariableId j : box.ids()) ASSERT_TRUE(box[j].contains(point[j])) << trial;
    }
    EXPECT_GT(confined, 1000);
}

TEST(Validity, OfEveryPropagator) {
    for (const auto& listed : propagators()) {
        RandomModels random(21);
        int tightened = 0;
        for (int trial = 0; trial < 400; ++trial) {
            SCOPED_TRACE(::testing::Message() << listed.name << " " << trial);
            Model model = random.model({.binaries = 2,
                                        .integers = 3,
                                        .degree = 3,
                                        .rows = trial % 2,
                                        .linear_rows = trial % 2});
            Model wider = model;
            if (trial % 3 == 0) {  // One variable is held by the objective alone.
                const VariableId j = static_cast<VariableId>(model.variables.size() - 1);
                wider.objective = model.objective = model.objective + power(j, 4);
                wider.variables[j].bounds = {};
            }
            const std::optional<double> minimum = minimum_by_enumeration(model);
            const std::optional<Box> box =
                propagated(listed.name, wider, minimum.value_or(kInfinity));
            ASSERT_TRUE(box);
            const Box narrowed = box.value_or(Box{});
            tightened += narrowed != wider.box() ? 1 : 0;
            for (const VariableId j : narrowed.ids()) {
                model.variables[j].bounds = intersection(model.variables[j].bounds, narrowed[j]);
            }
            ASSERT_EQ(minimum_by_enumeration(model), minimum);
        }
        EXPECT_GT(tightened, 20) << listed.name;
    }
}

}  // namespace
}  // namespace rltasl::testing
