#include "tree/frontier.hpp"
#include "exact/polynomial_judge.hpp"

#include <gtest/gtest.h>

#include "lp/simplex/native_engine.hpp"
#include "tests/solver/random_models.hpp"
#include "tree/tree_search.hpp"

namespace rltasl::testing {
namespace {

TEST(Frontier, BoundsWhatIsOpenInHandAndClosed) {
    Frontier frontier(1, kInfinity);
    for (const double bound : {3, 1, 2}) frontier.push(frontier.admit({.bound = bound}));
    frontier.take(0);
    EXPECT_EQ(frontier.in_hand(0)->number, 2);
    EXPECT_EQ(frontier.lowest_open_bound(), 2);
    EXPECT_EQ(frontier.lowest_bound(), 1);

    frontier.close(*frontier.in_hand(0), Reason::kEmpty);
    frontier.take(0);
    EXPECT_EQ(frontier.lowest_bound(), 2);
    frontier.close(*frontier.in_hand(0), Reason::kBound);
    frontier.hold(0, std::nullopt);
    EXPECT_EQ(frontier.lowest_bound(), 2);
    EXPECT_EQ(frontier.open_count(), 1);
}

TEST(Frontier, TakesAFloorForABoundAndKeepsTheOrderBelowIt) {
    Frontier frontier(1, kInfinity);
    for (const double bound : {2, 1, 7}) frontier.push(frontier.admit({.bound = bound}));
    frontier.raise_floor(5);
    frontier.raise_floor(4);
    EXPECT_EQ(frontier.lowest_bound(), 5);
    for (const int number : {2, 1, 3}) {
        frontier.take(0);
        EXPECT_EQ(frontier.in_hand(0)->number, number);
    }
    EXPECT_EQ(frontier.lowest_bound(), 7);
}

TEST(NodeQueue, GivesBoxesBackWholeButStoresOnlyTheirDifferences) {
    std::vector<std::size_t> bytes;
    for (const int size : {10, 10'000}) {
        NodeQueue queue(kInfinity);
        std::vector<Box> boxes(3, Box(size, {0, 1}));
        for (int k = 0; k < 3; ++k) {
            boxes[k].items()[k] = {0.5, 1};
            queue.push({.box = boxes[k], .bound = k == 1 ? -1.0 : 0.0});
        }
        bytes.push_back(queue.bytes());
        EXPECT_EQ(queue.pop_newest().box, boxes[2]);
        EXPECT_EQ(queue.pop_lowest_bound().box, boxes[1]);
        EXPECT_EQ(queue.pop_lowest_bound().box, boxes[0]);
    }
    EXPECT_EQ(bytes[0], bytes[1]);
}

TEST(Frontier, CarriesASearchOnFromEachStop) {
    RandomModels random(23);
    int stops = 0;
    for (int trial = 0; trial < 10; ++trial) {
        const Model model = random.model({.binaries = 3, .integers = 5, .degree = 3, .terms = 25});
        const ExactModel exact(model);
        const PolynomialJudge judge{exact};
        const Presolved presolved = Reduction(exact).finish();
        const Plan plan{.obbt = ObbtUse::kNever, .searches_neighbourhoods = false};
        Incumbent incumbent(exact, judge, presolved, plan, kInfinity);
        const lp::EngineFactory make_engine = lp::make_native_engine;
        const LiftedModel lifted(presolved.model);
        const Context context{
            {plan, presolved, incumbent, {.nodes = 2}, make_engine, {}, [](const Progress&) {}, {}},
            lifted};
        Frontier frontier(1, kInfinity);
        frontier.push(frontier.admit({.box = model.box()}));
        for (; TreeSearch(context, frontier, plain_bounders(context)).run().status ==
               Status::kNodeLimit;
             ++stops) {
            ASSERT_TRUE(frontier.are_hands_empty());
        }
        EXPECT_EQ(frontier.open_count(), 0);
        EXPECT_EQ(incumbent.value(), minimum_by_enumeration(model));
    }
    EXPECT_GT(stops, 10);
}

}  // namespace
}  // namespace rltasl::testing
