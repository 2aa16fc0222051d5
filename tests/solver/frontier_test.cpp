#include "tree/frontier.hpp"

#include <gtest/gtest.h>

#include "tests/solver/random_models.hpp"
#include "tests/solver/surroundings.hpp"
#include "tree/tree_search.hpp"

namespace rltasl::testing {
namespace {

std::int64_t take_lowest(Frontier& frontier) {
    return frontier.take(0, frontier.open().lowest().number).number;
}

TEST(Frontier, BoundsWhatIsOpenInHandAndClosed) {
    Frontier frontier(1, kInfinity);
    for (const double bound : {3, 1, 2}) frontier.admit({.bound = bound});
    EXPECT_EQ(take_lowest(frontier), 2);
    EXPECT_EQ(frontier.lowest_open_bound(), 2);
    EXPECT_EQ(frontier.lowest_bound(), 1);

    frontier.close_in_hand(0, Closure::kEmpty);
    take_lowest(frontier);
    EXPECT_EQ(frontier.lowest_bound(), 2);
    frontier.close_in_hand(0, Closure::kBound);
    EXPECT_EQ(frontier.lowest_bound(), 2);
    EXPECT_EQ(frontier.open().size(), 1);
}

TEST(Frontier, TakesAGlobalBoundAndKeepsTheOrderBelowIt) {
    Frontier frontier(1, kInfinity);
    for (const double bound : {2, 1, 7}) frontier.admit({.bound = bound});
    frontier.raise_global_bound(5);
    frontier.raise_global_bound(4);
    EXPECT_EQ(frontier.lowest_bound(), 5);
    for (const int number : {2, 1, 3}) EXPECT_EQ(take_lowest(frontier), number);
    EXPECT_EQ(frontier.lowest_bound(), 7);
}

TEST(Frontier, OfAResumedTreeHasNoGlobalBoundAboveItsClosedNodes) {
    Frontier frontier(1, kInfinity);
    frontier.restore_closed(3);
    frontier.admit({.bound = 1});
    frontier.raise_global_bound(5);
    EXPECT_EQ(frontier.lowest_bound(), 3);
}

TEST(Nodes, AreStoredAsDifferencesFromWhatTheyShareAndComeBackWhole) {
    const Box whole(1000, {0, 8});
    const auto step = [](std::shared_ptr<const Path> parent, int j, Interval range) {
        return std::make_shared<const Path>(std::move(parent),
                                            std::vector<Change>{{VariableId{j}, {}, range}});
    };
    const auto trunk = step(step(nullptr, 0, {0, 4}), 1, {1, 7});
    const Node left{
        .depth = 2, .path = step(trunk, 1, {1, 3}), .decisions = {{VariableId{1}, {2}}}};
    const Node right{.depth = 1, .path = trunk, .decisions = {{VariableId{5}, {6}}}};
    TreeState tree{.box = whole};
    store(std::array{&left, &right}, tree, nullptr);
    for (const StoredNode& node : tree.open) EXPECT_EQ(node.differences.size(), 1);

    const std::vector<Node> nodes = restored(tree, whole);
    EXPECT_EQ(box_of(nodes.at(0), whole)[VariableId{1}], (Interval{2, 3}));
    EXPECT_EQ(box_of(nodes.at(0), whole), box_of(left, whole));
    EXPECT_EQ(box_of(nodes.at(1), whole), box_of(right, whole));
}

TEST(Frontier, CarriesASearchOnFromEachStop) {
    RandomModels random(23);
    int stops = 0;
    for (int trial = 0; trial < 10; ++trial) {
        const Model model = random.model({.binaries = 3, .integers = 5, .degree = 3, .terms = 25});
        Surroundings around(model, {.disabled = {{"obbt", "neighbourhoods"}}});
        Context& context = around.context;
        context.limits.nodes = 2;
        Frontier frontier(1, kInfinity);
        frontier.admit({});
        for (; TreeSearch(context, frontier, plain_bounders(context)).run().status ==
               Status::kNodeLimit;
             ++stops) {
            ASSERT_TRUE(frontier.are_hands_empty());
        }
        EXPECT_EQ(frontier.open().size(), 0);
        EXPECT_EQ(around.incumbent.value(), minimum_by_enumeration(model));
    }
    EXPECT_GT(stops, 10);
}

}  // namespace
}  // namespace rltasl::testing
