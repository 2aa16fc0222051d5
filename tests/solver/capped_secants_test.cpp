#include <gtest/gtest.h>

#include "exact/exact_model.hpp"
#include "tests/solver/random_models.hpp"
#include "tests/solver/separation.hpp"

namespace rltasl::testing {
namespace {

TEST(CappedSecants, CutACircleOffACornerByItsChord) {
    Model model;
    const Polynomial x = model.add_continuous(0, 10);
    const Polynomial y = model.add_continuous(-10, 0);
    model.objective = x - y;
    model.add_constraint(4, x * x + y * y, kInfinity);
    const LiftedModel lifted(model);
    const std::vector<Constraint> cuts = rounds_of("capped secants", lifted, model.box(), 1);
    ASSERT_EQ(cuts.size(), 1);  // 2x − 2y ≥ 4, where the whole ranges give only 10x − 10y ≥ 4.
    EXPECT_NEAR(cuts[0].body.coefficient({VariableId{0}}), 2, 1e-6);
    EXPECT_NEAR(cuts[0].body.coefficient({VariableId{1}}), -2, 1e-6);
    EXPECT_NEAR(cuts[0].sides.lower, 4, 1e-6);
}

/// The row passes through the planted point, which often has a coordinate at an end of its range.
TEST(CappedSecants, KeepAPlantedPointInExactArithmetic) {
    int count = 0;
    int touching = 0;
    for (unsigned seed = 0; seed < 5000; ++seed) {
        RandomModels random(seed);
        Model model;
        Point point;
        Polynomial body;
        for (int k = random.whole(1, 4); k > 0; --k) {
            const double centre = random.whole(0, 1) * random.real({-50, 50});
            const double near = centre + random.whole(0, 1) * random.real({-1, 1});
            const double far = near + random.real({-9, 9});
            const Polynomial x = model.add_continuous(std::min(near, far), std::max(near, far));
            point.push_back(near + random.whole(0, 1) * random.real({0, 1}) * (far - near) / 2);
            body = body + (random.whole(0, 4) > 0 ? random.real({0.1, 3}) * power(x - centre, 2)
                                                  : random.real({-1, 1}) * x * VariableId{0});
            model.objective = model.objective + (far > near ? x : -x);
        }
        body = body - body.constant();
        const double side = ExactPolynomial(body).value(point).enclosure().lower;
        if (seed % 2 == 0) {
            model.add_constraint(side, body, kInfinity);
        } else {
            model.add_constraint(-kInfinity, -body, -side);
        }
        const LiftedModel lifted(model);
        for (const Constraint& cut : rounds_of("capped secants", lifted, model.box(), 1)) {
            const Number slack = ExactPolynomial(cut.body).value(point) - cut.sides.lower;
            ASSERT_TRUE(slack >= 0) << seed;
            touching += slack < 1e-6 ? 1 : 0;
            ++count;
        }
    }
    EXPECT_GT(count, 500);
    EXPECT_GT(touching, count / 10);
}

}  // namespace
}  // namespace rltasl::testing
