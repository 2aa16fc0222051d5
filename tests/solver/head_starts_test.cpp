// Relaxators and races wait for a slow search, which tiny models never are. A wrong bound of theirs
// would end a search as optimal, so here they join in at once.

#include <gtest/gtest.h>

#include <map>

#include "bounding/simplex/simplex_bounder.hpp"
#include "lp/simplex/native_engine.hpp"
#include "options/resolve.hpp"
#include "search/solve.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

class WithoutHeadStarts : public ::testing::Test {
  protected:
    void expect_optimum(const Model& model, double minimum) {
        Options options = parse_options("threads=1 relgap=1e-5 absgap=1e-5");
        options.head_starts = 0;
        const Result result = solve(model, options);
        const double scale = 1 + std::abs(minimum);
        EXPECT_EQ(result.status, Status::kOptimal);
        EXPECT_LE(result.bound.value_or(kInfinity), minimum + 1e-7 * scale);
        EXPECT_NEAR(result.objective.value_or(kInfinity), minimum, 1e-4 * scale);
        for (const Tally& tally : result.statistics) calls_[tally.name] += tally.calls;
    }

    /// By a tree of LPs alone.
    static double minimum_of(const Model& model) {
        return solve(model, parse_options("threads=1 bounder=simplex relgap=1e-7 absgap=1e-7"))
            .objective.value_or(kInfinity);
    }

    RandomModels random_{17};
    std::map<std::string_view, std::int64_t> calls_;
};

TEST_F(WithoutHeadStarts, MomentsAgreeWithTheTree) {
    for (int trial = 0; trial < 100; ++trial) {
        SCOPED_TRACE(trial);
        const Model model = random_.model({.continuous = 3,
                                           .degree = 3 + trial % 2,
                                           .terms = 10,
                                           .rows = trial % 3,
                                           .linear_rows = trial % 2});
        expect_optimum(model, minimum_of(model));
    }
    EXPECT_GT(calls_["moments"], 20);
}

TEST_F(WithoutHeadStarts, TheConcurrentSolveAgreesWithTheTree) {
    for (int trial = 0; trial < 10; ++trial) {
        SCOPED_TRACE(trial);
        Model model;  // A ring with chords is too sparse for the first-order bounder alone.
        constexpr int kSize = 40;
        for (int j = 0; j < kSize; ++j) model.add_continuous(-1, 1);
        for (int j = 0; j < kSize; ++j) {
            const Polynomial x = VariableId{j};
            model.objective =
                model.objective + random_.whole(1, 3) * x * x +
                random_.whole(-9, 9) * x * VariableId{(j + 1) % kSize} +
                (j % 4 == 0 ? random_.whole(-9, 9) : 0) * x * VariableId{(j + 2) % kSize};
        }
        expect_optimum(model, minimum_of(model));
    }
    EXPECT_GT(calls_["concurrent"], 2);
}

/// It gives way whenever it has a rival.
struct SluggishEngine final : lp::NativeEngine {
    lp::Solution solve(const lp::Limits& limits) override {
        lp::Limits own = limits;
        if (limits.work < kInfinity) own.iterations = 0;
        return NativeEngine::solve(own);
    }
};

TEST_F(WithoutHeadStarts, TheHybridGradientMethodWinsRacesAndKeepsAPlantedPoint) {
    int wins = 0;
    for (int trial = 0; trial < 50; ++trial) {
        const Model model =
            random_.model({.binaries = 12, .terms = 50, .rows = 0, .linear_rows = trial % 2});
        const LiftedModel lifted(model);
        Statistics statistics;
        SimplexBounder bounder(lifted, {.slow_solve = 1}, std::make_unique<SluggishEngine>(),
                               statistics);
        const Point& point = random_.feasible_point();
        const Bound bound =
            bounder.bound({.box = random_.box_around(model, point), .may_be_rough = true});
        EXPECT_LE(bound.value, model.objective.value(point)) << trial;
        wins += bound.is_rough ? 1 : 0;
    }
    EXPECT_GT(wins, 25);
}

}  // namespace
}  // namespace rltasl::testing
