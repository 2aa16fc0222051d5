#include "search/disabling.hpp"

#include <gtest/gtest.h>

#include "options/resolve.hpp"
#include "search/solve.hpp"
#include "support/user_error.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

TEST(Disable, StopsAnyMemberAndLeavesTheAnswerRight) {
    RandomModels random(37);
    std::vector<std::pair<Model, double>> models;
    for (int k = 0; k < 8; ++k) {
        const Model model = random.model(
            {.binaries = 3, .integers = 3, .degree = 1 + k % 3, .terms = 12, .rows = k % 2});
        models.emplace_back(model, minimum_by_enumeration(model).value_or(kInfinity));
    }
    for (const std::string_view name : optional_members()) {
        SCOPED_TRACE(name);
        Options options = parse_options("threads=1 relgap=0 absgap=1e-3");
        options.disable = name;
        options.head_starts = 0;
        for (const auto& [model, minimum] : models) {
            const Result result = solve(model, options);
            EXPECT_EQ(result.status, Status::kOptimal);
            EXPECT_EQ(result.objective, minimum);
            for (const Tally& tally : result.statistics)
                EXPECT_FALSE(tally.name == name && tally.calls > 0);
        }
    }
}

TEST(Disable, TakesNamesAsPeopleTypeThem) {
    const Disabled disabled =
        disabled_by(parse_options("disable='Gomory, odd_cycles,local dive,'"));
    EXPECT_EQ(disabled.names,
              (std::vector<std::string_view>{"gomory", "odd cycles", "local dive"}));
}

TEST(Disable, RefusesAnUnknownNameAndTheMembersThatNoSearchCanLack) {
    for (const auto& [name, advice] : {std::pair("gomery", "did you mean gomory?"),
                                       {"tree", "\"tree\""},
                                       {"best_bound", "\"best_bound\""}}) {
        try {
            static_cast<void>(disabled_by(parse_options(std::string("disable=") + name)));
            ADD_FAILURE() << name;
        } catch (const UserError& error) {
            EXPECT_NE(std::string_view(error.what()).find(advice), std::string_view::npos)
                << error.what();
        }
    }
}

}  // namespace
}  // namespace rltasl::testing
