#include "local/completion.hpp"

#include <gtest/gtest.h>

#include "relations/continuous.hpp"

namespace rltasl::testing {
namespace {

TEST(Completion, FollowsDefinitionsInAnyOrderOfTheVariables) {
    Model model;
    const VariableId ratio = model.add_continuous(-9, 9);
    const VariableId result = model.add_continuous(0, 99);
    const VariableId argument = model.add_continuous(-9, 9);
    const VariableId capped = model.add_continuous(0, 1);
    const Polynomial x = model.add_continuous(0, 9);
    model.add_constraint(0, x * ratio - result, 0);
    model.relations.push_back({make_continuous(shape_of(Elementary::kExp)), {result, argument}});
    model.add_constraint(3, x * x - argument, 3);
    model.add_constraint(0, x - capped, 0);

    const Point point = Completion(model).of(Point(5, 2.0));
    EXPECT_EQ(x.value(point), 2);
    EXPECT_EQ(point[argument], 1);
    EXPECT_NEAR(point[ratio], std::exp(1.0) / 2, 1e-12);
    EXPECT_EQ(point[capped], 1);
}

TEST(Completion, KeepsAValueThatItCannotWorkOut) {
    Model model;
    const Polynomial x = model.add_integer(0, 9);
    const VariableId y = model.add_continuous(-9, 9);
    model.add_constraint(1, x * y, 1);
    Point point(2, 0.0);
    point[y] = 5;
    EXPECT_EQ(Completion(model).of(point), point);
}

}  // namespace
}  // namespace rltasl::testing
