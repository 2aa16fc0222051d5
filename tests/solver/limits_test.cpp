// Long loops read the deadline, and a search that it stops says so.

#include <gtest/gtest.h>

#include <numeric>

#include "bounding/buckets/bucket_elimination.hpp"
#include "bounding/moments/frontal_system.hpp"
#include "domain/propagation.hpp"
#include "exact/polynomial_judge.hpp"
#include "local/flip_search.hpp"
#include "local/jump_search.hpp"
#include "local/sparse_ldl.hpp"
#include "lp/simplex/markowitz.hpp"
#include "lp/simplex/native_engine.hpp"
#include "options/resolve.hpp"
#include "presolve/presolve.hpp"
#include "search/run_search.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

/// Raises a flag as its solve number `fatal` begins.
class InterruptedEngine final : public lp::Engine {
  public:
    InterruptedEngine(int& fatal, std::atomic<bool>& flag) : fatal_(fatal), flag_(flag) {}

    void load(const lp::Problem& problem) override { inner_->load(problem); }
    void append_rows(const lp::Rows& rows, int first) override { inner_->append_rows(rows, first); }
    void set_column_bounds(int column, double lower, double upper) override {
        inner_->set_column_bounds(column, lower, upper);
    }
    void set_cost(std::span<const double> cost) override { inner_->set_cost(cost); }
    [[nodiscard]] lp::Basis basis() const override { return inner_->basis(); }
    void set_basis(const lp::Basis& basis) override { inner_->set_basis(basis); }
    lp::Solution solve(const lp::Limits& limits) override {
        if (fatal_-- == 0) flag_ = true;
        return inner_->solve(limits);
    }
    [[nodiscard]] double seconds() const override { return inner_->seconds(); }

  private:
    int& fatal_;
    std::atomic<bool>& flag_;
    std::unique_ptr<lp::Engine> inner_ = lp::make_native_engine();
};

Result interrupted_at_lp(const Model& model, int fatal) {
    std::atomic<bool> flag = false;
    const ExactModel exact(model);
    return run_search(
               exact, PolynomialJudge(exact), parse_options("threads=1 bounder=simplex"),
               {.make_engine = [&] { return std::make_unique<InterruptedEngine>(fatal, flag); },
                .limits = {.deadline = Deadline(kInfinity, &flag)}})
        .result;
}

/// Each variable is in a product with the next, and at most half of them are 1.
Model half_of_a_ring(int size) {
    Model model;
    std::vector<Term> products;
    std::vector<Term> sum;
    for (int k = 0; k < size; ++k) {
        model.add_integer(0, 1);
        products.push_back({k % 3 - 1.5, {VariableId{k}, VariableId{(k + 1) % size}}});
        sum.push_back({1, {VariableId{k}}});
    }
    model.objective = Polynomial(std::move(products));
    model.add_constraint(size / 2.0, Polynomial(std::move(sum)), size / 2.0);
    return model;
}

Model star_of_binaries(int size) {
    Model model;
    std::vector<Term> terms;
    for (int k = 0; k < size; ++k) {
        model.add_integer(0, 1);
        if (k > 0) terms.push_back({k % 2 == 0 ? 1.0 : -2.0, {VariableId{0}, VariableId{k}}});
    }
    model.objective = Polynomial(std::move(terms));
    return model;
}

/// The upper triangle of a matrix whose factor is full.
SparseLdl::Matrix arrow_matrix(int size) {
    std::vector<Eigen::Triplet<double>> entries{{0, 0, 2.0 * size}};
    for (int k = 1; k < size; ++k) entries.insert(entries.end(), {{0, k, 1}, {k, k, 2}});
    SparseLdl::Matrix matrix(size, size);
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
}

TEST(Limits, ALinearProgramThatIsCutShortStaysOpen) {
    Model model;
    const Polynomial x = model.add_continuous(0, 9);
    const Polynomial y = model.add_continuous(0, 9);
    const Polynomial z = model.add_continuous(0, 9);
    model.objective = x + y + z;
    model.add_constraint(4, 2 * x + y + z, kInfinity);
    model.add_constraint(4, x + 2 * y + z, kInfinity);
    model.add_constraint(4, x + y + 2 * z, kInfinity);
    const Result result = interrupted_at_lp(model, 0);
    EXPECT_EQ(result.status, Status::kInterrupted);
    EXPECT_LE(result.bound.value_or(kInfinity), 3);
}

TEST(Limits, AnInterruptInAnyLpLeavesItsStatusAndAValidBound) {
    int interrupted = 0;
    for (unsigned seed = 0; seed < 8; ++seed) {
        RandomModels random(seed);
        const Model model = random.model({.continuous = 4, .integers = 2, .degree = 3});
        const double feasible = model.objective.value(random.feasible_point());
        for (const int fatal : {0, 1, 2, 3, 5, 8, 13, 21}) {
            const Result result = interrupted_at_lp(model, fatal);
            EXPECT_LE(result.bound.value_or(-kInfinity), feasible + 1e-9);
            if (result.status == Status::kOptimal) continue;
            EXPECT_EQ(result.status, Status::kInterrupted) << seed << " " << fatal;
            ++interrupted;
        }
    }
    EXPECT_GT(interrupted, 8);
}

TEST(Limits, PresolveCallsNoRulePastTheDeadline) {
    Statistics statistics;
    const ExactModel model(half_of_a_ring(6));
    std::ignore = presolve(model, {}, Deadline(0), statistics, nullptr);
    EXPECT_TRUE(statistics.tallies().empty());
    std::ignore = presolve(model, {}, {}, statistics, nullptr);
    EXPECT_FALSE(statistics.tallies().empty());
}

TEST(Limits, NothingIsLiftedPastTheDeadline) {
    const Model model = half_of_a_ring(6);
    EXPECT_EQ(LiftedModel(model).lifting.size(), 13);
    EXPECT_EQ(LiftedModel(model, {}, Deadline(0)).lifting.size(), 0);
}

TEST(Limits, LongProductsAreSplitWhereTheirDivisorsWouldBeMillions) {
    const auto degree_after_presolve = [](int count) {
        Model model;
        std::vector<Term> terms(count, {1, {}});
        for (int k = 0; k < count; ++k) {
            model.add_continuous(-1, 2);
            for (int step = 0; step < 8; ++step)
                terms[k].monomial *= VariableId{(k + step) % count};
        }
        model.objective = Polynomial(std::move(terms));
        Statistics statistics;
        return presolve(ExactModel(model), {}, {}, statistics, nullptr).finish().model.degree();
    };
    EXPECT_EQ(degree_after_presolve(100), 8);
    EXPECT_EQ(degree_after_presolve(4000), 4);
}

TEST(Limits, FlipsAndJumpsStopAtTheDeadline) {
    constexpr Work kAmple = 1e7;
    const Model model = half_of_a_ring(1000);
    Random random(1);
    FlipSearch flips(model);
    EXPECT_TRUE(flips.search(Point(1000, 0.0), kAmple, random, Deadline(0)));
    EXPECT_LT(flips.work(), 100);
    JumpSearch jumps(model);
    std::ignore = jumps.search(Point(1000, 0.0), kInfinity, kAmple, random, Deadline(0));
    EXPECT_LT(jumps.work(), 100);
}

TEST(Limits, SwapsInALongRowKeepToTheBudget) {
    const Model model = half_of_a_ring(10'000);
    Random random(1);
    FlipSearch flips(model);
    EXPECT_TRUE(flips.search(Point(10'000, 0.0), 1e4, random, {}));
    EXPECT_LT(flips.work(), 2e4);
}

TEST(Limits, PropagationAlongAChainDoesNotReadALongRowForEachLink) {
    constexpr int kSize = 20'000;
    Model model;
    std::vector<Term> sum;
    for (int k = 0; k < kSize; ++k) {
        const VariableId j{k};
        model.add_continuous(k + 1 < kSize ? 0 : 1, 2);
        if (k > 0) model.add_constraint(0, Polynomial(VariableId{k - 1}) - j, kInfinity);
        sum.push_back({1, {j}});
    }
    model.add_constraint(0, Polynomial(std::move(sum)), 1.5 * kSize);
    Propagation propagation(model);
    EXPECT_EQ(propagation.run(), Tightening::kDone);
    EXPECT_LT(propagation.work(), 3e5);  // Reading it for each would take 8e6.
    Propagation late(model, DomainRows::kAnyLength, Keeping::kAllPoints, Deadline(0));
    const Work set_up = late.work();
    EXPECT_EQ(late.run(), Tightening::kDone);
    EXPECT_LT(late.work() - set_up, 1e3);
}

TEST(Limits, AStarIsEliminatedUnlessTheDeadlineHasPassed) {
    const Model model = star_of_binaries(1001);
    EXPECT_FALSE(BucketElimination::plan(model, 1e8, Deadline(0)));
    const auto minimum = BucketElimination::plan(model, 1e8).value().run({});
    EXPECT_EQ(model.objective.value(minimum.value().point), -1000);
}

TEST(Limits, SparseLdlStopsCountingAndFactorising) {
    const SparseLdl::Matrix matrix = arrow_matrix(200);
    SparseLdl factor(matrix);
    EXPECT_TRUE(factor.factorise(matrix));
    EXPECT_FALSE(factor.factorise(matrix, Deadline(0)));
    const Work work = factor.work_per_factorisation();
    EXPECT_EQ(SparseLdl(matrix, work).work_per_factorisation(), work);
    EXPECT_EQ(SparseLdl(matrix, work / 10).work_per_factorisation(), kInfinity);
}

TEST(Limits, ALargeFrontIsFactorisedByPanels) {
    constexpr int kSize = 1200;
    std::vector<int> all(kSize);
    std::iota(all.begin(), all.end(), 0);
    FrontalSystem system(std::vector{1000, kSize}, std::vector<std::vector<int>>{all});
    const Eigen::MatrixXd matrix =
        Eigen::MatrixXd::Ones(kSize, kSize) + Eigen::MatrixXd::Identity(kSize, kSize);
    system.clear();
    system.add(0, matrix);
    EXPECT_FALSE(system.factorise(0, Deadline(0)));
    ASSERT_TRUE(system.factorise(0));
    const Eigen::VectorXd solution = Eigen::VectorXd::LinSpaced(kSize, -1, 2);
    Eigen::VectorXd x = matrix * solution;
    system.solve(x);
    EXPECT_TRUE(x.isApprox(solution, 1e-9));
}

TEST(Limits, OnlyALongEliminationOfABasisIsGivenUp) {
    const auto pivots_of = [](int size) {
        Random random(1);
        lp::Markowitz matrix;
        matrix.reset(size, size);
        for (int k = 0; k < size * size; ++k) matrix.add(k / size, k % size, uniform(random));
        matrix.eliminate(Deadline(0));
        return matrix.pivots().size();
    };
    EXPECT_EQ(pivots_of(20), 20);
    EXPECT_EQ(pivots_of(400), 0);
}

TEST(Limits, OneBoundFlippingRatioTestFillsAKnapsack) {
    constexpr int kSize = 1000;
    lp::Problem problem{{}, std::vector(kSize, 0.0), std::vector(kSize, 1.0), {}};
    for (int j = 0; j < kSize; ++j) {
        problem.cost.push_back(1 + j * 7 % kSize);
        problem.rows.add_entry(j, 1);
    }
    problem.rows.finish_row(500.5, kInfinity);
    const std::unique_ptr<lp::Engine> engine = lp::make_native_engine();
    engine->load(problem);
    const lp::Solution solution = engine->solve({});
    EXPECT_EQ(solution.iterations, 1);
    for (int j = 0; j < kSize; ++j)
        EXPECT_NEAR(solution.point[j], std::clamp(501.5 - problem.cost[j], 0.0, 1.0), 1e-9);
}

}  // namespace
}  // namespace rltasl::testing
