#include "search/solve.hpp"

#include <gtest/gtest.h>

#include "options/resolve.hpp"
#include "search/planning.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

void expect_optimum(const Model& model, double optimum) {
    const Result result = solve(model);
    const double sign = model.sense == Sense::kMinimise ? 1 : -1;
    ASSERT_EQ(result.status, Status::kOptimal);
    EXPECT_NEAR(result.objective.value_or(kInfinity), optimum, 1e-4 * std::abs(optimum) + 1e-5);
    EXPECT_LE(sign * result.bound.value_or(sign * kInfinity), sign * optimum + 1e-9);
}

Polynomial add_free(Model& model) { return model.add_continuous(-kInfinity, kInfinity); }

Model hard_model() {
    return RandomModels(10).model({.continuous = 9, .degree = 4, .terms = 200, .rows = 3});
}

TEST(Solve, FindsTheDeeperOfTwoWells) {
    Model model;
    const Polynomial x = model.add_continuous(-3, 3);
    model.variables[VariableId{0}].start = -1;
    model.objective = 3 * power(x, 4) - 4 * power(x, 3) - 12 * power(x, 2);  // -5 at -1, -32 at 2.
    expect_optimum(model, -32);
}

TEST(Solve, SubstitutesAVariableThatStandsForTheObjective) {
    Model model;
    const Polynomial x = model.add_continuous(0, 4);
    const Polynomial y = model.add_continuous(0, 4);
    model.sense = Sense::kMaximise;
    model.objective = add_free(model);
    model.add_constraint(-kInfinity, model.objective - x * y, 0);
    model.add_constraint(-kInfinity, x + y, 4);
    expect_optimum(model, 4);
}

TEST(Solve, DerivesNoBoundFromTheResidueOfASubstitution) {
    Model model;
    const Polynomial x = model.add_continuous(0, 1);
    const Polynomial y = model.add_continuous(0, 3);
    model.objective = -x * y;
    model.add_constraint(0, 3 * x - y, 0);
    model.add_constraint(0, 0.3 * x - 0.1 * y, 0);  // With x = y/3 this is 1e-17·y, not quite 0.
    expect_optimum(model, -3);
}

TEST(Solve, NeedsNoBoundsOnAConvexModel) {
    Model model;
    const Polynomial x = add_free(model);
    const Polynomial y = add_free(model);
    model.objective = x * x + x * y + y * y - 3 * x;  // At (2, -1).
    expect_optimum(model, -3);
}

TEST(Solve, NeedsNoBoundsOnACone) {
    Model model;
    const Polynomial x = add_free(model);
    const Polynomial y = add_free(model);
    model.objective = model.add_continuous(0, kInfinity);
    model.add_constraint(-kInfinity, x * x + y * y - power(model.objective, 2), 0);
    model.add_constraint(25, 3 * x + 4 * y, kInfinity);
    expect_optimum(model, 5);
}

TEST(Solve, KeepsALongSumUnexpanded) {
    Model model;
    Polynomial sum;
    for (int k = 0; k < 200; ++k) sum = sum + model.add_continuous(0, 1);
    const VariableId form = model.variables.push_back({});
    model.definitions.push_back({form, 0.01 * sum});
    model.objective = power(form, 4) - 4 * Polynomial(form);  // At form = 1.
    expect_optimum(model, -3);
}

TEST(Solve, SplitsAProductOfManyVariables) {
    Model model;
    Polynomial product = -1.0;
    for (int k = 0; k < 30; ++k) product = product * model.add_continuous(0.5, 1);
    model.objective = product;
    model.add_constraint(-kInfinity, VariableId{0}, 0.75);
    expect_optimum(model, -0.75);
}

TEST(Solve, GivesEachIndependentPartATreeOfItsOwn) {
    Model model;
    for (int k = 0; k < 40; ++k) {
        const Polynomial x = model.add_continuous(-2, 2);
        const Polynomial y = model.add_continuous(-2, 2);
        model.objective = model.objective + power(x * x - 1, 2) + power(x * y - 1, 2);
    }
    const Result result = solve(model, parse_options("absgap=1e-3 nodelim=100000"));
    EXPECT_EQ(result.status, Status::kOptimal);
    EXPECT_NEAR(result.objective.value_or(kInfinity), 0, 1e-3);

    const Result stopped = solve(model, parse_options("absgap=1e-3 nodelim=50"));
    EXPECT_EQ(stopped.status, Status::kNodeLimit);
    EXPECT_LE(stopped.bound.value_or(kInfinity), 0);
    EXPECT_TRUE(solve(model, parse_options("nodelim=1")).point);  // Most parts have had no turn.

    model.objective = model.objective + power(add_free(model), 3);
    EXPECT_EQ(solve(model, parse_options("absgap=1e-3")).status, Status::kUnbounded);
}

TEST(Solve, ProvesUnboundednessWithARay) {
    Model linear;
    const Polynomial x = linear.add_continuous(0, 1);
    const Polynomial y = add_free(linear);
    linear.objective = add_free(linear);
    linear.add_constraint(0, x * x + y - 2 * linear.objective, 1);
    EXPECT_EQ(solve(linear).status, Status::kUnbounded);

    Model cubic;
    cubic.objective = power(add_free(cubic), 3);
    EXPECT_EQ(solve(cubic).status, Status::kUnbounded);
}

TEST(Solve, DoesNotTakeAnInfeasibleModelWithARayForUnbounded) {
    Model model;
    const Polynomial x = model.add_continuous(-2, 2);
    const Polynomial y = model.add_continuous(-2, 2);
    model.objective = add_free(model);
    model.add_constraint(-kInfinity, x * x + y * y, 1);
    model.add_constraint(0.6, x * y, kInfinity);
    EXPECT_EQ(solve(model).status, Status::kInfeasible);
}

TEST(Solve, NamesTheVariablesThatNeedBounds) {
    Model model;
    const Polynomial x = model.variables.push_back({.name = "price"});
    const Polynomial y = model.variables.push_back({.name = "volume"});
    model.objective = power(x * y - 1, 2) + x * x;  // Tends to 0, but never gets there.
    const Result result = solve(model, parse_options("nodelim=300 absgap=0"));
    EXPECT_NE(result.status, Status::kOptimal);
    EXPECT_LE(result.bound.value_or(0), 0);
    ASSERT_FALSE(result.hints.empty());
    EXPECT_NE(result.hints[0].find("volume"), std::string::npos);
}

TEST(Solve, RepeatsExactlyOnOneThread) {
    const Options options = parse_options("threads=1 seed=7");
    const Result first = solve(hard_model(), options);
    const Result second = solve(hard_model(), options);
    EXPECT_GT(first.nodes, 5);
    EXPECT_EQ(first.nodes, second.nodes);
    EXPECT_EQ(first.point, second.point);
    EXPECT_EQ(first.bound, second.bound);
}

TEST(Solve, StopsAtEachLimitWithAValidBound) {
    const Model model = hard_model();
    const double optimum = solve(model).objective.value_or(-kInfinity);
    const auto expect_stop = [&](const char* settings, Status status, const Monitor& monitor = {}) {
        const Result result = solve(model, parse_options(settings), monitor);
        EXPECT_EQ(result.status, status);
        EXPECT_LE(result.bound.value_or(kInfinity), optimum);
    };
    expect_stop("nodelim=2", Status::kNodeLimit);
    expect_stop("worklim=0.001", Status::kWorkLimit);
    expect_stop("timelim=0", Status::kTimeLimit);
    expect_stop("memlim=1", Status::kMemoryLimit);
    std::atomic<bool> interrupt = false;
    expect_stop(
        "", Status::kInterrupted,
        {.on_progress = [&](const Progress&) { interrupt = true; }, .interrupt = &interrupt});
}

TEST(Solve, RepeatsItselfUpToALimitOnWork) {
    const Model model = hard_model();
    const double whole = solve(model, parse_options("threads=1")).work;
    Options options = parse_options("threads=1");
    options.work_limit = whole / 2;
    const Result first = solve(model, options);
    const Result second = solve(model, options);
    EXPECT_EQ(first.status, Status::kWorkLimit);
    EXPECT_GE(first.work, options.work_limit);
    EXPECT_LT(first.work, whole);
    EXPECT_EQ(std::tie(first.work, first.nodes, first.bound, first.point),
              std::tie(second.work, second.nodes, second.bound, second.point));
}

TEST(Plan, AuxiliaryBoundsFollowTheEngine) {
    const auto is_loose = [](const char* options, bool has_integers = false) {
        Model model;
        if (has_integers) model.objective = model.add_integer(0, 9);
        return make_plan(model, parse_options(options)).study.withholds_implied_ranges;
    };
    EXPECT_TRUE(is_loose("preset=textbook lpsolver=gurobi"));
    EXPECT_TRUE(is_loose("preset=textbook lpsolver=cplex"));
    EXPECT_FALSE(is_loose("preset=textbook lpsolver=cplex", true));
    EXPECT_TRUE(is_loose("preset=textbook lpsolver=xpress", true));
    EXPECT_TRUE(is_loose("preset=textbook lpmethod=primal obbt=off fbbt=off"));
    EXPECT_FALSE(is_loose("preset=textbook lpsolver=highs obbt=off fbbt=off"));
    EXPECT_FALSE(is_loose("preset=textbook lpsolver=highs"));
    EXPECT_FALSE(is_loose("preset=textbook lpsolver=gurobi auxbounds=tight"));
    EXPECT_FALSE(is_loose("preset=textbook"));
    EXPECT_FALSE(is_loose("lpsolver=gurobi"));
}

TEST(Solve, ClosesABoxThatTighteningHasShrunkToAPoint) {
    // Its products range to 1e11, and with loose bounds the LP of a single point proves little.
    Model model;
    const Polynomial x = model.add_continuous(0, 0.2);
    const Polynomial a = model.add_integer(0, 200);
    const Polynomial b = model.add_integer(0, 200);
    model.objective = -0.00201 * power(a, 4) * b * x * x;
    model.add_constraint(-kInfinity, a * a * b, 675);
    model.add_constraint(-kInfinity, 0.1 * a * a * x * x, 0.419);
    const Result result = solve(model, parse_options("preset=textbook auxbounds=loose"));
    EXPECT_EQ(result.status, Status::kOptimal);
    EXPECT_NEAR(result.objective.value_or(0), -0.00201 * 675 * 4.19, 1e-4);
}

}  // namespace
}  // namespace rltasl::testing
