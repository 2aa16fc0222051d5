#include "schedule/scheduler.hpp"

#include <gtest/gtest.h>

#include "heuristics/portfolio.hpp"
#include "tests/solver/surroundings.hpp"

namespace rltasl::testing {
namespace {

/// Its least value is 0, at x = 1.
Model parabola() {
    Model model;
    const Polynomial x = model.add_continuous(-3, 3);
    model.objective = x * x - 2 * x + 1;
    return model;
}

TEST(Scheduler, GivesEachAimAShareOfTheWorkBeforeIt) {
    Surroundings around(parabola());
    around.incumbent.offer(Point(1, 0.0), "start");
    Scheduler scheduler({}, around.incumbent);
    const Budget half{.least_share = 0.5, .most_share = 0.5};
    Scheduler::Account& obbt = scheduler.open("obbt", Aim::kSmallerTree, half);
    Scheduler::Account& moments = scheduler.open("moments", Aim::kGlobalBound, half);
    scheduler.charge_search(100);
    scheduler.charge(obbt, 20, true);
    scheduler.charge(moments, 10, true);
    EXPECT_EQ(scheduler.allowance(obbt), 30);
    EXPECT_EQ(scheduler.allowance(moments), 50);
    EXPECT_EQ(scheduler.total(), 130);

    Ledger ledger;
    scheduler.note_in(ledger);
    Scheduler resumed(ledger, around.incumbent);
    const Scheduler::Account& again = resumed.open("obbt", Aim::kSmallerTree, half);
    resumed.charge_search(10);
    EXPECT_EQ(resumed.allowance(again), 5);
    EXPECT_EQ(resumed.total(), 10);
}

TEST(Scheduler, FollowsSuccessAndTurnsToPointsWhileTheBoundStandsStill) {
    Surroundings around(parabola());
    around.incumbent.offer(Point(1, 0.0), "start");
    Scheduler scheduler({}, around.incumbent);
    const Budget shares{.least_share = 0.01, .most_share = 0.1};
    Scheduler::Account& lucky = scheduler.open("lucky", Aim::kPoints, shares);
    Scheduler::Account& unlucky = scheduler.open("unlucky", Aim::kPoints, shares);
    scheduler.charge(lucky, 1, true);
    scheduler.charge(unlucky, 1, false);
    scheduler.charge_search(1e6);
    scheduler.note_bound(-5);
    EXPECT_GT(scheduler.allowance(lucky), scheduler.allowance(unlucky));

    scheduler.charge_search(1e6);
    const Work before = scheduler.allowance(unlucky);
    scheduler.note_bound(-5);
    EXPECT_TRUE(scheduler.is_stalled());
    EXPECT_GT(scheduler.allowance(unlucky), 2 * before);
}

TEST(Heuristics, RunEvenIfNoRelaxationGivesAPoint) {
    Surroundings around(parabola());
    Scheduler scheduler({}, around.incumbent);
    Statistics statistics;
    HeuristicPortfolio(around.context, scheduler, 0, statistics)
        .search_from(around.presolved.model.box(), -kInfinity, {}, nullptr);
    EXPECT_NEAR(around.incumbent.value(), 0, 1e-8);
}

}  // namespace
}  // namespace rltasl::testing
