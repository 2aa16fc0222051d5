// The searches that run beside a tree: the scouts, and the rival.

#include <gtest/gtest.h>

#include <thread>

#include "options/resolve.hpp"
#include "search/planning.hpp"
#include "search/solve.hpp"
#include "tests/solver/random_models.hpp"
#include "tests/solver/surroundings.hpp"
#include "tree/rival_schedule.hpp"
#include "tree/scouts.hpp"

namespace rltasl::testing {
namespace {

/// The least value is -1, at (1, -1) and at (-1, 1).
Model product_on_a_circle() {
    Model model;
    const Polynomial x = model.add_continuous(-2, 3);
    const Polynomial y = model.add_continuous(-2, 3);
    model.objective = x * y;
    model.add_constraint(2, x * x + y * y, 2);
    return model;
}

TEST(Scouts, FindPointsUntilTheyAreDismissed) {
    Surroundings around(product_on_a_circle());
    Scouts scouts(around.context);
    const Box box = around.presolved.model.box();
    EXPECT_FALSE(scouts.brief(box, Point(2, 0.5)));
    around.incumbent.on_improvement = [&](std::string_view) {
        EXPECT_TRUE(scouts.brief(box, Point(2, 0.5)));
        if (around.incumbent.value() < -1 + 1e-5) scouts.dismiss();
    };
    Statistics statistics;
    std::jthread([&] { statistics = scouts.search(1); }).join();
    EXPECT_NEAR(around.incumbent.value(), -1, 1e-5);
    EXPECT_GT(statistics.of("heuristic", "local").successes, 0);
}

TEST(Scouts, DoNothingAfterAQuickRoot) {
    Surroundings around(product_on_a_circle());
    Scouts scouts(around.context);
    scouts.dismiss();
    EXPECT_TRUE(scouts.search(1).tallies().empty());
    EXPECT_FALSE(around.incumbent.exists());
}

TEST(Rival, WaitsForTheTreeAndThenBoundsTheWholeModel) {
    for (unsigned seed = 0; seed < 10; ++seed) {
        SCOPED_TRACE(seed);
        const Model model = RandomModels(seed).model({.continuous = 5, .terms = 12});
        const double optimum = solve(model, parse_options("bounder=simplex relgap=1e-7"))
                                   .objective.value_or(-kInfinity);
        Surroundings around(model);
        RivalSchedule rival(around.context);
        Statistics statistics;
        EXPECT_EQ(rival.bound({}, 0, statistics), -kInfinity);
        const Node node{.depth = 1};
        EXPECT_EQ(rival.bound(node, 10, statistics), -kInfinity);
        const double bound = rival.bound(node, 1e6, statistics);
        const double scale = 1 + std::abs(optimum);
        EXPECT_LE(bound, optimum + 1e-6 * scale);
        EXPECT_GT(bound, optimum - 1e-3 * scale);
        EXPECT_NEAR(around.incumbent.value(), optimum, 1e-3 * scale);
    }
}

TEST(Rival, RetiresUnlessItIsWellAhead) {
    Surroundings around(product_on_a_circle());
    RivalSchedule rival(around.context);
    Statistics statistics;
    EXPECT_EQ(rival.bound({}, 0, statistics), -kInfinity);
    const Node hopeless{.depth = 1, .bound = -5};
    const Node closed{.depth = 1, .bound = 0};
    EXPECT_NEAR(rival.bound(hopeless, 1e6, statistics), -1, 1e-3);
    EXPECT_NEAR(rival.bound(closed, 1e7, statistics), -1, 1e-3);
    EXPECT_EQ(rival.bound(hopeless, 1e9, statistics), -kInfinity);
    EXPECT_EQ(around.rival_runs, 2);
}

TEST(Rival, RunsOnlyIfTheBounderIsOursToChooseAndNoProofIsWanted) {
    Model model;  // A chain of products is too sparse for the first-order bounder alone.
    Polynomial last = model.add_continuous(-1, 1);
    for (int j = 0; j < 40; ++j) {
        const Polynomial next = model.add_continuous(-1, 1);
        model.objective = model.objective + last * next;
        last = next;
    }
    const auto plan = [&](const char* options) { return make_plan(model, parse_options(options)); };
    EXPECT_TRUE(plan("").has_rival);
    EXPECT_FALSE(provable(plan("")).has_rival);
    EXPECT_FALSE(plan("bounder=simplex").has_rival);
    EXPECT_FALSE(plan("bounder=firstorder").has_rival);
    EXPECT_FALSE(plan("preset=textbook").has_rival);
}

}  // namespace
}  // namespace rltasl::testing
