// The searches that run beside a tree: the scouts, and the relaxators.

#include <gtest/gtest.h>

#include <thread>

#include "options/resolve.hpp"
#include "relaxators/portfolio.hpp"
#include "search/planning.hpp"
#include "search/solve.hpp"
#include "tests/solver/random_models.hpp"
#include "tests/solver/surroundings.hpp"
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

/// A whole solve would hide a bound that is too high behind an optimal point.
TEST(Validity, OfEveryRelaxator) {
    for (const auto& [name, make] : relaxators()) {
        RandomModels random(17);
        int exact = 0;
        for (int trial = 0; trial < 40; ++trial) {
            SCOPED_TRACE(::testing::Message() << name << " " << trial);
            const Model model = random.model(
                trial % 2 == 0
                    ? Shape{.binaries = 12, .terms = 30, .rows = 0, .linear_rows = 0}
                    : Shape{.continuous = 3, .degree = 3, .terms = 10, .rows = trial % 3});
            const double minimum =
                solve(model, parse_options("threads=1 bounder=simplex relgap=1e-7"))
                    .objective.value_or(-kInfinity);
            Surroundings around(model);
            around.incumbent.offer(random.feasible_point(), "start");
            const std::unique_ptr<Relaxator> relaxator = make(around.context);
            const Box box = model.box();
            const RelaxatorRequest request{box, -kInfinity, -kInfinity};
            double bound = -kInfinity;
            for (int k = 0; k < 2 && relaxator && relaxator->next_cost(request) < kInfinity; ++k)
                bound = std::max(bound, relaxator->step(request).bound);
            const double scale = 1 + std::abs(minimum);
            EXPECT_LE(bound, minimum + 1e-6 * scale);
            exact += bound > minimum - 1e-3 * scale ? 1 : 0;
        }
        EXPECT_GT(exact, 5) << name;
    }
}

TEST(Relaxators, WaitForTheirShareOfTheTreesWork) {
    Surroundings around(product_on_a_circle(),
                        {.disabled = {{"moments"}}, .is_a_close_call = true});
    Statistics statistics;
    Scheduler scheduler({}, around.incumbent);
    HeuristicPortfolio heuristics(around.context, scheduler, 0, statistics);
    RelaxatorPortfolio portfolio(around.context, scheduler, heuristics, statistics);
    portfolio.note_root(around.presolved.model.box(), -5);
    scheduler.charge_search(6e4);
    portfolio.run(-5, kInfinity);
    EXPECT_EQ(around.concurrent_runs, 0);
    scheduler.charge_search(1e6);
    portfolio.run(-5, 1e3);
    EXPECT_EQ(around.concurrent_runs, 0);
    portfolio.run(-5, kInfinity);
    EXPECT_EQ(around.concurrent_runs, 1);
    EXPECT_NEAR(portfolio.bound(), -1, 1e-3);
    EXPECT_NEAR(around.incumbent.value(), -1, 1e-3);
}

TEST(ConcurrentSolve, GoesOnWhereItStopped) {
    const Model model = RandomModels(3).model(
        {.continuous = 14, .degree = 3, .terms = 150, .rows = 0, .linear_rows = 0});
    Surroundings around(model, {.is_first_order = true});
    std::vector<std::size_t> inherited;
    around.context.solve_part = [&](const ExactModel& part, const SubSearch& sub) {
        const std::optional<TreeState>& tree = sub.persistence.resumed->tree;
        inherited.push_back(tree ? tree->open.size() : 0);
        SearchSettings settings{.make_engine = around.make_engine, .limits = {.work = 1}};
        settings.is_neighbourhood = true;  // Its root is quick, and presolve is not charged.
        settings.persistence = sub.persistence;
        return run_search(part, PolynomialJudge(part), parse_options("threads=1 bounder=simplex"),
                          settings);
    };
    const std::unique_ptr<Relaxator> concurrent =
        named(relaxators(), "concurrent").make(around.context);
    const Box box = model.box();
    const double first = concurrent->step({box, -kInfinity, -kInfinity}).bound;
    EXPECT_GE(concurrent->step({box, -kInfinity, -kInfinity}).bound, first);
    EXPECT_EQ(inherited, (std::vector<std::size_t>{0, 1}));
}

TEST(ConcurrentSolve, RunsOnlyIfTheBounderIsOursToChooseAndNoProofIsWanted) {
    Model model;  // A chain of products is too sparse for the first-order bounder alone.
    Polynomial last = model.add_continuous(-1, 1);
    for (int j = 0; j < 40; ++j) {
        const Polynomial next = model.add_continuous(-1, 1);
        model.objective = model.objective + last * next;
        last = next;
    }
    const auto plan = [&](const char* options) { return make_plan(model, parse_options(options)); };
    EXPECT_FALSE(plan("").disabled.has("concurrent"));
    EXPECT_TRUE(provable(plan("")).disabled.has("concurrent"));
    EXPECT_TRUE(plan("bounder=simplex").disabled.has("concurrent"));
    EXPECT_TRUE(plan("bounder=firstorder").disabled.has("concurrent"));
    EXPECT_TRUE(plan("preset=textbook").disabled.has("concurrent"));
}

}  // namespace
}  // namespace rltasl::testing
