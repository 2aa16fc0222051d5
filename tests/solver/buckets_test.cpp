#include <gtest/gtest.h>

#include "bounding/buckets/block_decomposition.hpp"
#include "bounding/buckets/bucket_elimination.hpp"
#include "options/resolve.hpp"
#include "search/solve.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

constexpr double kAmpleBytes = 1e9;

Model binary_model(int size) {
    Model model;
    for (int j = 0; j < size; ++j)
        model.variables.push_back({.bounds = {0, 1}, .is_integer = true});
    return model;
}

/// Max-cut on a grid, which is bipartite, so that every edge can be cut.
Model grid_cut(int width, int length) {
    Model model = binary_model(width * length);
    std::vector<Term> terms;
    const auto join = [&](int a, int b) {
        terms.push_back({2, {VariableId{a}, VariableId{b}}});
        terms.push_back({-1, {VariableId{a}}});
        terms.push_back({-1, {VariableId{b}}});
    };
    for (int j = 0; j < width * length; ++j) {
        if (j % width > 0) join(j - 1, j);
        if (j >= width) join(j - width, j);
    }
    model.objective = Polynomial(terms);
    return model;
}

/// Random weights on a grid of 6 by 30, and by turns fields, or a hub that is joined to all.
Model spin_glass(unsigned seed) {
    constexpr int kWidth = 6;
    constexpr int kSize = 180;
    RandomModels random(seed);
    Model model = binary_model(kSize + 1);
    std::vector<Term> terms{{7, {}}};
    const auto join = [&](int a, int b) {
        const double weight = 0.1 * random.whole(-9, 9);
        terms.push_back({-2 * weight, {VariableId{a}, VariableId{b}}});
        terms.push_back({weight, {VariableId{a}}});
        terms.push_back({weight, {VariableId{b}}});
    };
    for (int j = 0; j < kSize; ++j) {
        if (j % kWidth > 0) join(j - 1, j);
        if (j >= kWidth) join(j - kWidth, j);
        if (seed % 3 == 1) join(j, kSize);
        if (seed % 3 == 2) terms.push_back({0.1 * random.whole(-5, 5), {VariableId{j}}});
    }
    model.objective = Polynomial(terms);
    return model;
}

TEST(BlockDecomposition, RisesToTheMinimumAndNeverPassesIt) {
    for (unsigned seed = 0; seed < 9; ++seed) {
        SCOPED_TRACE(seed);
        const Model model = spin_glass(seed);
        const auto whole = BucketElimination::plan(model, kAmpleBytes);
        const auto minimum = whole ? whole->run({}) : std::nullopt;
        const auto form = cut_form_of(model);
        auto blocks = form ? BlockDecomposition::plan(*form, 0, {}) : std::nullopt;
        if (!minimum || !blocks) FAIL();
        const double least = model.objective.value(minimum->point);
        for (int k = 0; k < 40; ++k) blocks->iterate({});
        EXPECT_LE(blocks->bound(), least);
        EXPECT_GT(blocks->bound(), least - 0.5);
        const Point point = blocks->decode({});
        EXPECT_LT(model.objective.value(point), least + 0.5);
    }
}

TEST(BucketElimination, AgreesWithEnumeration) {
    RandomModels random(3);
    for (int trial = 0; trial < 32; ++trial) {
        SCOPED_TRACE(trial);
        // The largest have tables of several blocks, and the sparsest fall apart.
        Model model = binary_model(1 + trial / 2);
        model.objective = random.polynomial(model.variables.size(), 2 + trial % 3,
                                            trial % 2 == 0 ? 2 + trial / 2 : 5 * trial);
        const double least = minimum_by_enumeration(model).value_or(kInfinity);
        const auto plan = BucketElimination::plan(model, kAmpleBytes);
        const auto minimum = plan ? plan->run(Deadline()) : std::nullopt;
        if (!minimum) FAIL();
        EXPECT_EQ(model.objective.value(minimum->point), least);
        EXPECT_LE(minimum->bound, least);
        EXPECT_NEAR(minimum->bound, least, 1e-8);
    }
}

TEST(BucketElimination, SweepsALongGridAlongItsLength) {
    const Model model = grid_cut(12, 60);
    const auto plan = BucketElimination::plan(model, 2e7);
    const auto minimum = plan ? plan->run(Deadline()) : std::nullopt;
    if (!minimum) FAIL();
    EXPECT_EQ(model.objective.value(minimum->point), -(11 * 60 + 12 * 59));
}

TEST(BucketElimination, DeclinesWhatItCannotSolve) {
    EXPECT_FALSE(BucketElimination::plan(grid_cut(30, 30), kAmpleBytes));
    EXPECT_FALSE(BucketElimination::plan(grid_cut(12, 12), 1e3));
    Model model = grid_cut(3, 3);
    EXPECT_TRUE(BucketElimination::plan(model, kAmpleBytes));
    model.variables[VariableId{4}].is_integer = false;
    EXPECT_FALSE(BucketElimination::plan(model, kAmpleBytes));
    model = grid_cut(3, 3);
    model.constraints.push_back({model.objective, {-3, 0}});
    EXPECT_FALSE(BucketElimination::plan(model, kAmpleBytes));
}

TEST(BucketElimination, GivesNothingAfterTheDeadline) {
    const Model model = grid_cut(4, 4);
    const auto plan = BucketElimination::plan(model, kAmpleBytes);
    if (!plan) FAIL();
    EXPECT_FALSE(plan->run(Deadline(0)));
}

TEST(BucketElimination, SettlesAModelAtItsRoot) {
    RandomModels random(4);
    Model model = binary_model(16);
    model.objective = random.polynomial(16, 4, 200);
    const Result result = solve(model, parse_options("threads=1"));
    EXPECT_EQ(result.status, Status::kOptimal);
    EXPECT_EQ(result.nodes, 1);
    EXPECT_EQ(result.objective, minimum_by_enumeration(model));
}

}  // namespace
}  // namespace rltasl::testing
