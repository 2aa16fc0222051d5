// No range, inverse or line of a function may exclude a point of its graph.

#include <gtest/gtest.h>

#include <numbers>

#include "relations/continuous.hpp"
#include "relations/steps.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

using Long = long double;

/// A handler, and the same function in extended precision.
struct Specimen {
    std::string name;
    std::shared_ptr<const Univariate> f;
    std::function<Long(Long)> truth;
};

std::vector<Specimen> specimens() {
    using enum Elementary;
    const auto of = [](Elementary function) { return make_continuous(shape_of(function)); };
    std::vector<Specimen> all{
        {"exp", of(kExp), expl},
        {"log", of(kLog), logl},
        {"abs", of(kAbs), fabsl},
        {"sin", of(kSin), sinl},
        {"cos", of(kCos), cosl},
        {"tan", of(kTan), tanl},
        {"sinh", of(kSinh), sinhl},
        {"cosh", of(kCosh), coshl},
        {"tanh", of(kTanh), tanhl},
        {"asin", of(kAsin), asinl},
        {"acos", of(kAcos), acosl},
        {"atan", of(kAtan), atanl},
        {"asinh", of(kAsinh), asinhl},
        {"acosh", of(kAcosh), acoshl},
        {"atanh", of(kAtanh), atanhl},
        {"floor", make_floor(), floorl},
        {"entropy", of(kEntropy), [](Long x) { return x * std::log(x); }},
        {"positive", make_threshold_test({0, 0}), [](Long x) { return x > 0 ? 1 : 0; }}};
    for (const double p : {0.1, 0.5, 0.67, 1.852, 7.5, -0.3, -1.0, -2.0, -2.5, -3.0}) {
        all.push_back({"power " + std::to_string(p), make_continuous(power_shape(p)),
                       [p](Long x) { return std::pow(x, static_cast<Long>(p)); }});
        if (p < 0) continue;
        all.push_back({"signed " + std::to_string(p), make_continuous(signed_power_shape(p)),
                       [p](Long x) { return x * std::pow(std::abs(x), static_cast<Long>(p)); }});
    }
    return all;
}

/// Draws numbers of many sizes, often at the edge of a domain or at a turn.
class Draws {
  public:
    double number() {
        const double special = std::array{
            0.0, 0.0, 1.0, -1.0, std::numbers::pi / 2, 1 / std::numbers::e}[random_.whole(0, 5)];
        return special + (random_.whole(0, 1) == 0 ? 1 : -1) * distance();
    }

    Interval around(double x) {
        const auto reach = [&] { return random_.whole(0, 6) == 0 ? kInfinity : distance(); };
        Interval range{x - reach(), x + reach()};
        if (x > 0 && random_.whole(0, 4) == 0) range.lower = 0;
        return range;
    }

  private:
    double distance() {
        const int kind = random_.whole(0, 5);
        return kind == 0
                   ? 0
                   : random_.real({0, 1}) * (kind > 2 ? 4 : std::pow(10, random_.whole(-16, 4)));
    }

    RandomModels random_{31};
};

TEST(Validity, OfEveryFunction) {
    for (const auto& [name, f, truth] : specimens()) {
        Draws draws;
        int lines = 0;
        int inverses = 0;
        for (int trial = 0; trial < 6000; ++trial) {
            const double x = draws.number();
            const Interval box = draws.around(x);
            const Long y = truth(x);
            if (!f->domain().contains(x) || !(std::abs(y) < 1e300)) continue;
            SCOPED_TRACE(::testing::Message()
                         << name << " at " << x << " in " << box.lower << ", " << box.upper);
            const Interval values = f->range(box);
            ASSERT_TRUE(values.lower <= y && y <= values.upper);

            const Interval target = draws.around(static_cast<double>(y));
            const Interval sources = f->preimage(outward(target.lower, target.upper), box);
            ASSERT_TRUE(sources.contains(x));
            inverses += sources != intersection(box, f->domain()) ? 1 : 0;

            for (const double sign : {1.0, -1.0}) {
                const double at = trial % 3 == 0 ? x : box.clamp(draws.number());
                const std::optional<Line> line = f->line_below(sign, box, at, draws.number());
                if (!line) continue;
                ++lines;
                const Long product = static_cast<Long>(line->slope) * x;
                const Long doubt = line->is_rounded ? 16 * kEpsilon * std::abs(product) : 0;
                ASSERT_LE(product + line->intercept - doubt, sign * y);
            }
        }
        EXPECT_GT(lines, 500) << name;
        EXPECT_GT(inverses, 100) << name;
    }
}

/// Expects that no range, inverse or line of `f` on `box` excludes the point (x, y).
void expect_kept(const Univariate& f, Interval box, double x, double y) {
    SCOPED_TRACE(::testing::Message()
                 << y << " at " << x << " in " << box.lower << ", " << box.upper);
    EXPECT_TRUE(f.range(box).contains(y));
    EXPECT_TRUE(f.preimage({y, y}, box).contains(x));
    for (const double sign : {1.0, -1.0}) {
        const std::optional<Line> line = f.line_below(sign, box, x, 0);
        if (!line) continue;
        const Long product = static_cast<Long>(line->slope) * x;
        const Long doubt = line->is_rounded ? 16 * kEpsilon * std::abs(product) : 0;
        EXPECT_LE(product + line->intercept - doubt, sign * y);
    }
}

TEST(Validity, OfJumpsOfWholeNumbers) {
    RandomModels random(5);
    for (int trial = 0; trial < 3000; ++trial) {
        const int divisor = random.whole(2, 12);
        const int step = random.whole(-3, 3);
        const double x = step * divisor + random.whole(0, divisor - 1);
        const Interval box{x - random.whole(0, 20), x + random.whole(0, 20)};
        expect_kept(*make_whole_floor(divisor), box, x, step);
        expect_kept(*make_whole_test(), box, x, x > 0 ? 1 : 0);
    }
    EXPECT_EQ(make_whole_floor(10)->preimage({1, 1}, {}), (Interval{10, 19}));
}

TEST(Validity, OfBothValuesWithinAThreshold) {
    const auto test = make_threshold_test({0.25, 0.5});
    Draws draws;
    for (int trial = 0; trial < 3000; ++trial) {
        const double x = draws.number();
        if (x <= 0.5) expect_kept(*test, draws.around(x), x, 0);
        if (x > 0.25) expect_kept(*test, draws.around(x), x, 1);
    }
}

TEST(Function, HasTheDerivativesThatItsDifferencesShow) {
    for (const auto& [name, f, truth] : specimens()) {
        for (const double x : {-1.3, -0.4, 0.3, 0.8, 1.4}) {
            constexpr Long kStep = 1e-5;
            if (!f->domain().contains(x)) continue;
            const Jet jet = f->jet(x);
            const Long before = truth(x - kStep);
            const Long after = truth(x + kStep);
            const auto slope = static_cast<double>((after - before) / (2 * kStep));
            const auto curvature =
                static_cast<double>((after - 2 * truth(x) + before) / (kStep * kStep));
            EXPECT_NEAR(jet.slope, slope, 1e-6 * (1 + std::abs(slope))) << name;
            EXPECT_NEAR(jet.curvature, curvature, 1e-5 * (1 + std::abs(curvature))) << name;
        }
    }
}

TEST(Function, OfMixedCurvatureGetsALineOfItsEnvelope) {
    // On [0, 2π] the envelope leaves the origin with the least value of sin x / x for its slope.
    const auto sine = make_continuous(shape_of(Elementary::kSin));
    const Line line = sine->line_below(1, {0, 2 * std::numbers::pi}, 1, 0).value_or(Line{});
    EXPECT_NEAR(line.slope, -0.2172336, 1e-6);
    EXPECT_NEAR(line.intercept, 0, 1e-6);
}

}  // namespace
}  // namespace rltasl::testing
