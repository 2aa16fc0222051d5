#include <gtest/gtest.h>

#include "domain/implications.hpp"
#include "domain/path.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

constexpr VariableId kOn{0};
constexpr VariableId kFlow{1};
constexpr VariableId kBought{2};

/// flow ≤ 5·on, and flow + bought ≥ 4.
Model plant() {
    Model model;
    model.add_integer(0, 1);
    model.add_continuous(0, 5);
    model.add_continuous(0, 9);
    model.add_constraint(-kInfinity, Polynomial(kFlow) - 5 * Polynomial(kOn), 0);
    model.add_constraint(4, Polynomial(kFlow) + kBought, kInfinity);
    return model;
}

TEST(Domain, RemembersWhyEachRangeHasChanged) {
    const Model model = plant();
    Propagation propagation(model);
    Domain& domain = propagation.domain();
    const Domain::Mark start = domain.mark();
    ASSERT_TRUE(propagation.try_to_decide(Deduction{kOn, {0, 0}}));
    std::vector<std::pair<VariableId, int>> trail;
    for (const Change& change : domain.since(start))
        trail.emplace_back(change.variable, change.reason.source);
    EXPECT_EQ(trail, (decltype(trail){{kOn, Reason::kDecision}, {kFlow, 0}, {kBought, 1}}));
    EXPECT_NEAR(domain[kBought].lower, 4, 1e-12);

    const Box before = domain.box();
    EXPECT_FALSE(propagation.try_to_decide(Deduction{kBought, {0, 3}}));
    EXPECT_EQ(domain.box(), before);
    EXPECT_EQ(domain.box_at(start), model.box());
    domain.backtrack(start);
    EXPECT_EQ(domain.box(), model.box());
}

TEST(Domain, ActivitiesHideNoDeductionWhereverItHasBeen) {
    RandomModels random(3);
    int hidden = 0;
    int shown = 0;
    for (int trial = 0; trial < 200; ++trial) {
        Model model = random.model({.continuous = 3, .binaries = 4, .integers = 2, .degree = 1});
        // Sums must recover from ends that swamp all their digits.
        model.variables[VariableId{trial % 3}].bounds = {trial % 2 == 0 ? -1e17 : -kInfinity, 1e18};
        Domain domain(std::make_shared<const DomainRows>(model));
        for (int step = 0; step < 50; ++step) {
            if (step % 5 == 0)
                domain.backtrack(Domain::Mark(random.whole(0, static_cast<int>(domain.mark()))));
            const VariableId j{random.whole(0, model.variables.size() - 1)};
            const double lower = random.whole(-3, 2);
            static_cast<void>(domain.intersect(j, {lower, lower + random.whole(0, 2)}));
            for (int i = 1; i < std::ssize(domain.rows().rows); ++i) {
                const DomainRows::Row& row = domain.rows().rows[i];
                const bool is_shown = domain.activity(i).may_tighten(row.sides);
                ++(is_shown ? shown : hidden);
                if (is_shown) continue;
                std::vector<Interval> scratch;
                std::vector<Deduction> deductions;
                ASSERT_TRUE(row.body.deduce(domain.box(), row.sides, scratch, deductions));
                for (const auto& [k, range] : deductions)
                    ASSERT_NEAR(intersection(domain[k], range).width(), domain[k].width(), 1e-6);
            }
        }
    }
    EXPECT_GT(std::min(hidden, shown), 1000);
}

TEST(Propagation, GoesOnUntilNoPropagatorHasNews) {
    // The ceiling gives y ≤ 1/2, and only then does x have a slope of one sign.
    Model model;
    const VariableId x = model.add_continuous(0, 1);
    const VariableId y = model.add_continuous(0, 4);
    model.objective = Polynomial(x) * y - x + 10 * Polynomial(y);
    model.add_constraint(0.25, y, kInfinity);
    for (const Keeping keeping : {Keeping::kAllPoints, Keeping::kAnOptimum}) {
        Propagation propagation(model, DomainRows::kAnyLength, keeping);
        ASSERT_EQ(propagation.run({.ceiling = 4}), Tightening::kDone);
        EXPECT_EQ(propagation.box()[x].lower, keeping == Keeping::kAnOptimum ? 1 : 0);
    }
}

TEST(Implications, AreKnownOnceTheirLiteralIsProbed) {
    const Model model = plant();
    Implications implications(model);
    EXPECT_TRUE(implications.bounds_on(kBought, 1).empty());
    EXPECT_EQ(implications.probe({kOn, 0}).ranges.size(), 2);
    EXPECT_TRUE(implications.probe({kOn, 1}).ranges.empty());
    ASSERT_EQ(implications.bounds_on(kBought, 1).size(), 1);
    EXPECT_NEAR(implications.bounds_on(kBought, 1)[0].least, 4, 1e-12);
}

TEST(PathCursor, FindsEveryBoxOfATreeAgain) {
    RandomModels random(5);
    const Model model = random.model({.continuous = 6, .binaries = 3, .integers = 3});
    Propagation propagation(model);
    PathCursor cursor(propagation.domain());
    std::vector<std::pair<std::shared_ptr<const Path>, Box>> tree{{nullptr, model.box()}};
    for (int step = 0; step < 500; ++step) {
        const auto [path, box] = tree[random.whole(0, step)];
        ASSERT_EQ(cursor.go_to(path), Tightening::kDone);
        ASSERT_EQ(propagation.box(), box);
        const VariableId j{random.whole(0, box.size() - 1)};
        const Box around = random.box_around(model, random.feasible_point());
        ASSERT_TRUE(propagation.try_to_decide(Deduction{j, around[j]}));
        tree.emplace_back(cursor.extend(), propagation.box());
        static_cast<void>(propagation.domain().intersect(j, {around[j].upper, kInfinity}));
    }
}

TEST(Path, OfAMillionStepsIsFreedWithoutRecursion) {
    const auto first = std::make_shared<const Path>(nullptr, std::vector<Change>());
    std::shared_ptr<const Path> last = first;
    for (int k = 0; k < 1'000'000; ++k)
        last = std::make_shared<const Path>(last, std::vector<Change>());
    EXPECT_EQ(Path::common_part(first.get(), last.get()), first.get());
    last.reset();
    EXPECT_EQ(first.use_count(), 1);
}

}  // namespace
}  // namespace rltasl::testing
