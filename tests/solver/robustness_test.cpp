#include <gtest/gtest.h>

#include "exact/polynomial_judge.hpp"
#include "lp/simplex/native_engine.hpp"
#include "options/resolve.hpp"
#include "search/run_search.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

/// An engine that often fails, or lies about its outcome, its point or its multipliers.
class FaultyEngine final : public lp::Engine {
  public:
    void load(const lp::Problem& problem) override { honest_->load(problem); }
    void append_rows(const lp::Rows& rows, int first) override {
        honest_->append_rows(rows, first);
    }
    void set_column_bounds(int column, double lower, double upper) override {
        honest_->set_column_bounds(column, lower, upper);
    }
    void set_cost(std::span<const double> cost) override { honest_->set_cost(cost); }
    [[nodiscard]] lp::Basis basis() const override { return honest_->basis(); }
    void set_basis(const lp::Basis& basis) override { honest_->set_basis(basis); }
    [[nodiscard]] double seconds() const override { return honest_->seconds(); }

    lp::Solution solve(const lp::Limits& limits) override {
        lp::Solution solution = honest_->solve(limits);
        const int fault = random_.whole(0, 11);
        if (fault == 0) return {};
        if (fault == 1) solution.outcome = lp::Outcome::kInfeasible;
        if (fault == 2) solution.outcome = lp::Outcome::kCutoff;
        for (double& y : solution.multipliers) {
            y *= fault == 3 ? random_.real({-2, 5}) : fault == 4 ? std::nan("") : 1;
        }
        for (double& x : solution.point) x += fault == 5 ? random_.real({-1, 1}) : 0;
        return solution;
    }

  private:
    std::unique_ptr<lp::Engine> honest_ = lp::make_native_engine();
    RandomModels random_{11};
};

/// The same model in the variables y, where x[j] = images[j].
Model substituted(Model model, const std::vector<Polynomial>& images) {
    const auto apply = [&](const Polynomial& polynomial) {
        Polynomial sum;
        for (const Term& term : polynomial.terms()) {
            Polynomial product = term.coefficient;
            for (const VariableId j : term.monomial) product = product * images[index(j)];
            sum = sum + product;
        }
        return sum;
    };
    model.objective = apply(model.objective);
    for (Constraint& row : model.constraints) row.body = apply(row.body);
    return model;
}

double optimum(const Model& model) {
    const Result result = solve(model, parse_options("threads=1 relgap=1e-5 absgap=1e-5"));
    EXPECT_EQ(result.status, Status::kOptimal);
    return result.objective.value_or(kInfinity);
}

TEST(Robustness, ALyingEngineCostsOnlyTime) {
    RandomModels random(12);
    const Options options = parse_options("bounder=simplex threads=1");
    for (int trial = 0; trial < 60; ++trial) {
        SCOPED_TRACE(trial);
        const Model model =
            random.model({.continuous = trial % 2 * 3, .binaries = 3, .integers = 2, .degree = 3});
        const double expected = optimum(model);
        const ExactModel exact(model);
        const Result result = run_search(exact, PolynomialJudge(exact), options,
                                         {[] { return std::make_unique<FaultyEngine>(); }})
                                  .result;
        ASSERT_EQ(result.status, Status::kOptimal);
        EXPECT_NEAR(result.objective.value_or(kInfinity), expected,
                    2e-4 * (1 + std::abs(expected)));
    }
}

TEST(Robustness, ReorderingScalingShiftingAndNegatingKeepTheOptimum) {
    RandomModels random(13);
    for (int trial = 0; trial < 40; ++trial) {
        SCOPED_TRACE(trial);
        const Model model = random.model({.continuous = 4, .degree = 2 + trial % 3, .terms = 8});
        std::vector<Polynomial> images;
        Model changed = model;
        for (const VariableId j : model.variables.ids()) {
            const VariableId y{model.variables.size() - 1 - index(j)};
            const double scale = std::ldexp(1.0, random.whole(-6, 6));
            const double shift = random.whole(-5, 5);
            const Interval bounds = model.variables[j].bounds;
            images.push_back(scale * Polynomial(y) + shift);
            changed.variables[y].bounds = {(bounds.lower - shift) / scale,
                                           (bounds.upper - shift) / scale};
        }
        changed = substituted(changed, images);
        std::ranges::reverse(changed.constraints);
        changed.sense = Sense::kMaximise;
        changed.objective = -8 * changed.objective;
        const double expected = optimum(model);
        EXPECT_NEAR(optimum(changed) / -8, expected, 2e-4 * (1 + std::abs(expected)));
    }
}

TEST(Robustness, ExtremeScalesGiveTheTruthOrAnHonestStatus) {
    int solved = 0;
    for (const double cost : {1e-12, 1.0, 1e20}) {
        for (const double size : {1e-3, 1.0, 1e9, 1e30}) {
            for (const char* settings :
                 {"bounder=simplex", "bounder=firstorder", "preset=textbook"}) {
                SCOPED_TRACE(::testing::Message() << cost << " " << size << " " << settings);
                Model model;
                const Polynomial x = model.add_continuous(0, 2 * size);
                const Polynomial y = model.add_continuous(0, 2 * size);
                model.objective = -cost * x * y;
                model.add_constraint(-kInfinity, x + y, 2 * size);
                const double minimum = -cost * size * size;
                const Result result =
                    solve(model,
                          parse_options(std::string("nodelim=500 absgap=0 threads=1 ") + settings));
                EXPECT_NE(result.status, Status::kInfeasible);
                EXPECT_NE(result.status, Status::kUnbounded);
                EXPECT_LE(result.bound.value_or(-kInfinity), minimum * (1 - 1e-12));
                if (result.status != Status::kOptimal) continue;
                ++solved;
                EXPECT_NEAR(result.objective.value_or(kInfinity) / minimum, 1, 2e-3);
            }
        }
    }
    EXPECT_GE(solved, 24);
}

TEST(Robustness, AModelThatMissesFeasibilityByAHairIsSolved) {
    // The two equations differ by a term that the bounds keep at 1e-8 or more.
    for (const char* settings : {"", "presolve=off fbbt=off", "preset=textbook"}) {
        Model model;
        const Polynomial x = model.add_continuous(0, 3);
        const Polynomial y = model.add_continuous(0, 3);
        const Polynomial z = model.add_continuous(0, 3);
        const Polynomial hair = model.add_continuous(1e-8, 1);
        model.objective = -x * y * z;
        model.add_constraint(3e-3, 1e-3 * (x + y + z), 3e-3);
        model.add_constraint(3e-3, 1e-3 * (x + y + z) + hair, 3e-3);
        const Result result =
            solve(model, parse_options(std::string("relgap=1e-2 bounder=simplex ") + settings));
        EXPECT_EQ(result.status, Status::kOptimal) << settings;
        EXPECT_NEAR(result.objective.value_or(0), -1, 1e-2) << settings;
    }
}

TEST(Robustness, CrossedBoundsAreInfeasible) {
    Model model;
    model.objective = power(Polynomial(model.add_continuous(2, 1)), 2);
    EXPECT_EQ(solve(model).status, Status::kInfeasible);
}

}  // namespace
}  // namespace rltasl::testing
