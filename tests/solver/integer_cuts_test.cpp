#include <gtest/gtest.h>

#include "bounding/simplex/simplex_bounder.hpp"
#include "exact/exact_model.hpp"
#include "lp/simplex/native_engine.hpp"
#include "tests/solver/random_models.hpp"
#include "tests/solver/separation.hpp"
#include "tests/solver/surroundings.hpp"

namespace rltasl::testing {
namespace {

/// Flows that binaries switch on, integers and a product, in rows with awkward coefficients. Each
/// row passes through the planted point, or misses it by the last digit.
struct FixedCharges {
    explicit FixedCharges(unsigned seed) : random(seed) {
        for (int k = random.whole(2, 5); k > 0; --k) add_flow();
        for (int k = random.whole(0, 3); k > 0; --k) {
            const double lower = random.whole(-2, 3);
            model.add_integer(lower, k == 3 ? kInfinity : lower + 5);
            point.push_back(lower + random.whole(0, 5));
        }
        for (const VariableId j : point.ids())
            model.objective = model.objective + random.real({0.1, 3}) * Polynomial(j);
        for (int k = random.whole(1, 4); k > 0; --k) add_row();
    }

    void add_flow() {
        const double capacity = random.real({1, 20});
        const double is_on = random.whole(0, 2) > 0 ? 1 : 0;
        const Polynomial on = model.add_integer(0, 1);
        const Polynomial flow =
            model.add_continuous(0, random.whole(0, 3) == 0 ? kInfinity : capacity);
        model.add_constraint(-kInfinity, flow - capacity * on, 0);
        point.push_back(is_on);
        point.push_back(is_on * capacity * random.whole(0, 2) / 2);
    }

    void add_row() {
        Polynomial body = random.whole(0, 3) == 0 ? Polynomial(VariableId{0}) * VariableId{3} : 0.0;
        for (const VariableId j : point.ids()) {
            const double unit = random.whole(0, 1) == 0 ? 1 : 0.1;
            body = body + random.whole(0, 1) * random.whole(-3, 9) * unit * Polynomial(j);
        }
        const Interval value = ExactPolynomial(body).value(point).enclosure();
        model.add_constraint(value.lower, body, random.whole(0, 2) == 0 ? value.upper : kInfinity);
    }

    RandomModels random;
    Model model;
    Point point;
};

TEST(IntegerCuts, KeepAPlantedPointInExactArithmetic) {
    for (const char* name : {"aggregations", "gomory", "implied bounds"}) {
        int count = 0;
        int touching = 0;
        for (unsigned seed = 0; seed < 1500; ++seed) {
            const FixedCharges planted(seed);
            const LiftedModel lifted(planted.model);
            for (const Constraint& cut : rounds_of(name, lifted, planted.model.box(), 4)) {
                const Number value = ExactPolynomial(cut.body).value(planted.point);
                ASSERT_TRUE(value >= cut.sides.lower && value <= cut.sides.upper)
                    << name << " " << seed;
                touching +=
                    cut.sides.upper - value < 1e-6 || value - cut.sides.lower < 1e-6 ? 1 : 0;
                ++count;
            }
        }
        EXPECT_GT(count, 200) << name;
        EXPECT_GT(touching, count / 10) << name;
    }
}

double lp_bound(const Model& model, bool separates) {
    const LiftedModel lifted(model);
    Statistics statistics;
    SimplexBounder bounder(lifted, separates ? RelaxationPlan() : without_cuts(),
                           lp::make_native_engine(), statistics);
    return bounder.bound({.box = model.box()}).value;
}

/// Binaries that exclude each other in pairs or in rows, and that each hold x to a range of their
/// own. Every choice of them with every quarter of x is tried on every cut.
TEST(IntegerCuts, OfExclusiveCasesKeepEveryFeasiblePoint) {
    constexpr int kBinaries = 5;
    int long_cuts = 0;
    for (unsigned seed = 0; seed < 300; ++seed) {
        RandomModels random(seed);
        Model model;
        const Polynomial x = model.add_continuous(0, 8);
        model.objective = random.real({-1, 1}) * x;
        std::vector<Polynomial> literals;
        for (int k = 0; k < kBinaries; ++k) {
            const Polynomial b = model.add_integer(0, 1);
            const Polynomial literal = random.whole(0, 2) == 0 ? 1 - b : b;
            const double lower = random.whole(0, 6);
            model.add_constraint(-kInfinity, lower * literal - x, 0);
            model.add_constraint(-kInfinity, x + (6 - lower) * literal, 8);
            for (const Polynomial& other : literals) {
                if (random.whole(0, 2) > 0) model.add_constraint(-kInfinity, literal + other, 1);
            }
            model.objective = model.objective - random.real({1, 5}) * literal;
            literals.push_back(literal);
        }
        const LiftedModel lifted(model);
        const std::vector<Constraint> cuts = rounds_of("implied bounds", lifted, model.box(), 4);
        for (const Constraint& cut : cuts) long_cuts += cut.body.size() > 2 ? 1 : 0;
        for (int code = 0; code < 33 << kBinaries; ++code) {
            Point point(1, (code >> kBinaries) / 4.0);
            for (int k = 0; k < kBinaries; ++k) point.push_back(code >> k & 1);
            const auto is_met = [&](const Constraint& row) {
                return row.sides.contains(row.body.value(point));
            };
            ASSERT_TRUE(!std::ranges::all_of(model.constraints, is_met) ||
                        std::ranges::all_of(cuts, is_met))
                << seed;
        }
    }
    EXPECT_GT(long_cuts, 200);
}

TEST(IntegerCuts, ShowThatADemandNeedsTwoPlants) {
    Model model;
    Polynomial supply;
    for (int k = 0; k < 3; ++k) {
        const Polynomial on = model.add_integer(0, 1);
        const Polynomial flow = model.add_continuous(0, 10);
        model.add_constraint(-kInfinity, flow - 10 * on, 0);
        model.objective = model.objective + on;
        supply = supply + flow;
    }
    model.add_constraint(11, supply, kInfinity);
    EXPECT_NEAR(lp_bound(model, false), 1.1, 1e-6);
    EXPECT_NEAR(lp_bound(model, true), 2, 1e-6);
}

}  // namespace
}  // namespace rltasl::testing
