// What a search hands to another process beside its boxes.

#include <gtest/gtest.h>

#include "bounding/simplex/simplex_bounder.hpp"
#include "checkpoint/format.hpp"
#include "lp/simplex/native_engine.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

TreeState through_text(TreeState tree) {
    tree.axes = IndexedVector<VariableId, StoredAxis>(tree.box.size());
    return *parse_checkpoint(checkpoint_text({.tree = std::move(tree)}, 1), 1, "text").tree;
}

TEST(StoredStart, GivesAnotherBounderTheSameBoundForLessWork) {
    RandomModels random(31);
    Work warm = 0;
    Work cold = 0;
    int cuts = 0;
    for (int trial = 0; trial < 20; ++trial) {
        SCOPED_TRACE(trial);
        const Model model = random.model({.continuous = 8, .degree = 3, .terms = 40});
        const Box box = random.box_around(model, random.feasible_point());
        const LiftedModel lifted(model);
        Statistics statistics;
        SimplexBounder sender(lifted, {}, lp::make_native_engine(), statistics);
        const Bound first = sender.bound({.box = box, .effort = Effort::kNode});
        const StoredNode node{.start = first.warm_start->stored(lifted.lifting)};
        const TreeState tree = through_text({.box = box, .open = {node, node}});
        const StoredStart& start = *tree.open.back().start;
        for (std::size_t k = 0; k < start.rows.size(); ++k) {
            EXPECT_EQ(start.rows[k].cut, tree.open.front().start->rows[k].cut);
            cuts += start.rows[k].cut ? 1 : 0;
        }

        SimplexBounder receiver(lifted, {}, lp::make_native_engine(), statistics);
        const auto restored = receiver.restored(start, nullptr);
        const Bound second = receiver.bound(
            {.box = box, .effort = Effort::kStrongBranching, .warm_start = restored.get()});
        EXPECT_NEAR(second.value, first.value, 1e-5 * (1 + std::abs(first.value)));
        EXPECT_LE(second.value, model.objective.value(random.feasible_point()));
        warm += second.work;
        cold += first.work;

        const StoredStart foreign{.rows = {{.j_set = 1'000'000}}};
        EXPECT_EQ(receiver.restored(foreign, restored), restored);
    }
    EXPECT_GT(cuts, 0);
    EXPECT_LT(2 * warm, cold);
}

TEST(Ledger, KeepsADebtButNoCredit) {
    const Budget fresh{.least_share = 0.1, .most_share = 0.5};
    const Ledger ledger =
        through_text({.ledger = {1000, true, {{"local dive", {0, 300}}, {"idle", {1, 100}}}}})
            .ledger;
    EXPECT_TRUE(ledger.is_stalled);
    EXPECT_DOUBLE_EQ(ledger.continued("local dive", fresh).left(1000), -200);
    EXPECT_DOUBLE_EQ(ledger.continued("idle", fresh).left(1010), 5);
    EXPECT_DOUBLE_EQ(ledger.continued("idle", fresh).left(1010, 4), 20);
    EXPECT_DOUBLE_EQ(Ledger().continued("new", fresh).left(10), 5);
}

TEST(Ledger, ReadsTheFormerNamesOfItsAccounts) {
    const Ledger ledger =
        through_text({.ledger = {10, false, {{"probing", {1, 3}}, {"subtree", {1, 4}}}}}).ledger;
    EXPECT_EQ(ledger.account_of("strong branching").spent, 3);
    EXPECT_EQ(ledger.account_of("neighbourhoods").spent, 4);
}

TEST(Ledger, AddsUpSimultaneousSearches) {
    const Ledger told{100, false, {{"dive", {1, 10}}, {"obbt", {1, 20}}}};
    Ledger sum = told;
    sum.add_change(told, {150, false, {{"dive", {0.5, 15}}, {"obbt", {1, 20}}}});
    sum.add_change(told, {130, false, {{"dive", {1, 10}}, {"obbt", {0.8, 27}}}});
    EXPECT_EQ(sum.search_work, 180);
    EXPECT_EQ(sum.account_of("dive").success_rate, 0.5);
    EXPECT_EQ(sum.account_of("dive").spent, 15);
    EXPECT_EQ(sum.account_of("obbt").spent, 27);
}

}  // namespace
}  // namespace rltasl::testing
