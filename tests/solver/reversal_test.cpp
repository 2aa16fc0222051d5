#include "api/reversal.hpp"

#include <gtest/gtest.h>

namespace rltasl {
namespace {

constexpr VariableId kFirst{0};
constexpr VariableId kMiddle{1};
constexpr VariableId kLast{2};

Model example() {
    Model model;
    const Polynomial x = model.add_integer(0, 1);
    const Polynomial y = model.add_continuous(0, 2);
    const Polynomial z = model.add_continuous(0, 3);
    model.objective = x * x * y + 5 * z;
    model.add_constraint(0, x + y, 1);
    model.add_constraint(0, y * z, 2);
    model.definitions.push_back({kLast, x * y});
    model.ordered_sets.push_back({.members = {kFirst, kMiddle}});
    return model;
}

Model mirrored(Reversal reversal) { return nearest(reversed(ExactModel(example()), reversal)); }

TEST(Reversal, OfVariablesRenamesThemEverywhere) {
    const Model model = mirrored(Reversal::kVariables);
    const Polynomial x = kLast;
    const Polynomial y = kMiddle;
    const Polynomial z = kFirst;
    EXPECT_TRUE(model.variables[kLast].is_integer);
    EXPECT_EQ(model.variables[kFirst].bounds.upper, 3);
    EXPECT_EQ(model.objective, x * x * y + 5 * z);
    EXPECT_EQ(model.constraints[0].body, x + y);
    EXPECT_EQ(model.definitions[0].variable, kFirst);
    EXPECT_EQ(model.definitions[0].value, x * y);
    EXPECT_EQ(model.relations.at(0).members, (std::vector{kLast, kMiddle}));
}

TEST(Reversal, OfConstraintsLeavesTheVariables) {
    const Model model = mirrored(Reversal::kConstraints);
    EXPECT_EQ(model.constraints[0].body, example().constraints[1].body);
    EXPECT_EQ(model.constraints[0].sides.upper, 2);
    EXPECT_EQ(model.objective, example().objective);
}

TEST(Reversal, KeepsTheValueOfAPoint) {
    const Point point(std::vector<double>{1, 2, 3});
    for (const auto reversal : {Reversal::kNone, Reversal::kVariables, Reversal::kConstraints}) {
        EXPECT_EQ(mirrored(reversal).objective.value(reversed(point, reversal)), 17);
    }
}

}  // namespace
}  // namespace rltasl
