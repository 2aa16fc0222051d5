#include <gtest/gtest.h>

#include "model/interval.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

TEST(Interval, RoundsOutward) {
    const Interval sum = Interval{0.1, 0.1} + Interval{0.2, 0.2};
    const long double exact = static_cast<long double>(0.1) + static_cast<long double>(0.2);
    EXPECT_LT(sum.lower, exact);
    EXPECT_GT(sum.upper, exact);
}

TEST(Interval, TakesZeroTimesInfinityAsZero) {
    EXPECT_EQ((Interval{0, 1} * Interval{0, kInfinity}), (Interval{0, kInfinity}));
}

TEST(Interval, KnowsThatASquareIsNotNegative) {
    const Interval square = power(Interval{-2, 1}, 2);
    EXPECT_EQ(square.lower, 0);
    EXPECT_NEAR(square.upper, 4, 1e-12);
}

TEST(Interval, PicksTheRootThatIsInRange) {
    const Interval x = root({4, 9}, 2, {-10, 1});
    EXPECT_NEAR(x.lower, -3, 1e-9);
    EXPECT_NEAR(x.upper, -2, 1e-9);
}

TEST(Interval, InversesNeverLoseASolution) {
    RandomModels random(1);
    const auto around = [&](double x) {
        const auto reach = [&] { return random.whole(0, 5) == 0 ? kInfinity : random.whole(0, 3); };
        return Interval{x - reach(), x + reach()};
    };
    for (int trial = 0; trial < 20'000; ++trial) {
        const double x = random.whole(-8, 8) / 4.0;
        const double y = random.whole(-8, 8) / 4.0;
        const int exponent = random.whole(1, 6);
        ASSERT_TRUE(quotient(around(x * y), around(y), around(x)).contains(x));
        ASSERT_TRUE(root(around(std::pow(x, exponent)), exponent, around(x)).contains(x));
        ASSERT_TRUE(power(around(x), exponent).contains(std::pow(x, exponent)));
    }
}

}  // namespace
}  // namespace rltasl::testing
