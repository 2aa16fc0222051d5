#include <gtest/gtest.h>

#include <CoinError.hpp>

#include "lp/engines/assertion_guard.hpp"
#include "lp/engines/engines.hpp"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace rltasl::lp {
namespace {

TEST(AssertionGuard, ClpSurvivesItsOwnAssertionsAndSolvesAgain) {
#ifdef __SANITIZE_ADDRESS__
    const __lsan::ScopedDisabler abandoned_objects_leak;
#endif
    Problem problem{{1e30, 1}, {0, 0}, {1, 1}, {}};  // Clp asserts that costs are below 1e25.
    problem.rows.add_entry(0, 1);
    problem.rows.add_entry(1, 1);
    problem.rows.finish_row(1, 2);
    const std::unique_ptr<Engine> engine = find_engine("clp")();
    engine->load(problem);
    EXPECT_EQ(engine->solve({}).outcome, Outcome::kFailed);
    EXPECT_GT(survived_assertions(), 0);

    problem.cost[0] = 2;
    engine->load(problem);
    EXPECT_EQ(engine->solve({}).point, (std::vector<double>{0, 1}));
}

TEST(AssertionGuard, CatchesACoinError) {
    EXPECT_FALSE(survives_assertions([] { throw CoinError("a message", "a method", "a class"); }));
}

}  // namespace
}  // namespace rltasl::lp
