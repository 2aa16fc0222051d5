#include <gtest/gtest.h>

#include "relations/ordered_set.hpp"
#include "tests/solver/random_models.hpp"
#include "tests/solver/surroundings.hpp"
#include "tree/brancher.hpp"

namespace rltasl::testing {
namespace {

bool has(const Box& box, const Point& point) {
    return std::ranges::equal(box, point, &Interval::contains);
}

TEST(Validity, OfEveryBranchingRule) {
    RandomModels random(19);
    Statistics statistics;
    for (int trial = 0; trial < 600; ++trial) {
        SCOPED_TRACE(trial);
        Model model = random.model({.continuous = 2, .binaries = 2, .integers = 1});
        Point planted = random.feasible_point();
        // A binary with a big M, and an ordered set.
        const VariableId on = model.add_integer(0, 1);
        const VariableId flow = model.add_continuous(0, 1e9);
        const VariableId other = model.add_continuous(0, 1);
        model.add_constraint(-kInfinity, flow - 1e9 * Polynomial(on), 0);
        if (trial % 2 == 0) model.relations.push_back(relation_of({1, {flow, other}}));
        const double is_on = random.whole(0, 1);
        for (const double value : {is_on, is_on, 1 - is_on}) planted.push_back(value);

        const Box box = model.box();
        Bound bound{.value = 0, .violations = Point(box.size(), 1.0)};
        if (trial % 5 > 0) {
            Point& relaxed = bound.point.emplace(planted);
            const VariableId j{random.whole(0, box.size() - 1)};
            relaxed[j] = random.real(box[j]);
            if (trial % 3 == 0) relaxed[on] = 1e-7;
        }
        const Surroundings around(model, {.learns_to_branch = false});
        Scheduler scheduler({}, around.incumbent);
        const Observers observers;
        Node node{.bound = 0};
        const std::vector<Node> children =
            Brancher(around.context, scheduler, observers, statistics).branch(node, box, bound, {});
        ASSERT_EQ(children.size(), 2);
        const std::array boxes{box_of(children[0], box), box_of(children[1], box)};
        EXPECT_TRUE(has(boxes[0], planted) || has(boxes[1], planted));
        EXPECT_TRUE(boxes[0] != box && boxes[1] != box);
    }
    for (const auto& [name, rule] : branching_rules())
        EXPECT_GT(statistics.of("branching", name).successes, 5) << name;
}

}  // namespace
}  // namespace rltasl::testing
