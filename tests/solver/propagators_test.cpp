#include <gtest/gtest.h>

#include "propagation/propagator.hpp"
#include "relations/ordered_set.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

/// The model's box after one propagator; nothing if that finds it empty.
std::optional<Box> propagated(std::string_view name, const Model& model,
                              double ceiling = kInfinity) {
    Fbbt fbbt(model);
    Box box = model.box();
    Domain domain{box};
    const Plan plan;
    const auto propagator = named(propagators(), name).make({model, plan, fbbt});
    if (propagator && propagator->tighten(domain, ceiling) == Tightening::kEmpty)
        return std::nullopt;
    EXPECT_EQ(domain.was_narrowed, box != model.box());
    return box;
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
            const std::optional<double> minimum = minimum_by_enumeration(model);
            const std::optional<Box> box =
                propagated(listed.name, model, minimum.value_or(kInfinity));
            ASSERT_TRUE(box);
            const Box narrowed = box.value_or(Box{});
            tightened += narrowed != model.box() ? 1 : 0;
            for (const VariableId j : narrowed.ids()) model.variables[j].bounds = narrowed[j];
            ASSERT_EQ(minimum_by_enumeration(model), minimum);
        }
        EXPECT_GT(tightened, 20) << listed.name;
    }
}

}  // namespace
}  // namespace rltasl::testing
