#include <gtest/gtest.h>

#include <numeric>

#include "exact/exact_model.hpp"
#include "options/resolve.hpp"
#include "search/solve.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

struct Setting {
    const char* options;
    double head_starts = 1;
};

std::ostream& operator<<(std::ostream& out, const Setting& setting) {
    return out << setting.options << (setting.head_starts == 0 ? " without head starts" : "");
}

class UnderEverySetting : public ::testing::TestWithParam<Setting> {
  protected:
    static Result solved(const Model& model, const char* more = "") {
        Options options = parse_options(std::string("relgap=1e-4 absgap=1e-4 threads=1 ") +
                                        GetParam().options + more);
        options.head_starts = GetParam().head_starts;
        return solve(model, options);
    }
};

TEST_P(UnderEverySetting, IntegerModelsAgreeWithEnumeration) {
    RandomModels random(8);
    int infeasible = 0;
    for (int trial = 0; trial < 80; ++trial) {
        SCOPED_TRACE(trial);
        Model model = random.model({.binaries = 2 + trial % 4,
                                    .integers = trial % 4,
                                    .degree = 1 + trial % 7 / 2,
                                    .terms = 8,
                                    .rows = trial % 3,
                                    .linear_rows = trial % 5 / 2});
        if (trial % 3 == 1) model.constraints.back().sides = {7, 9};
        if (trial % 4 == 3) {
            model.ordered_sets.push_back(
                {1 + trial % 8 / 4, {VariableId{7}, VariableId{0}, VariableId{5}, VariableId{6}}});
        }
        const std::optional<double> minimum = minimum_by_enumeration(model);
        const Result result = solved(model);
        ASSERT_EQ(result.status, minimum ? Status::kOptimal : Status::kInfeasible);
        infeasible += minimum ? 0 : 1;
        if (!minimum) continue;
        EXPECT_NEAR(result.objective.value_or(kInfinity), *minimum,
                    1e-4 * (1 + std::abs(*minimum)));
        EXPECT_LE(result.bound.value_or(kInfinity), *minimum);
    }
    EXPECT_GT(infeasible, 3);
}

TEST(WideIntegers, AgreeWithEnumerationThoughTheirPowersAreVast) {
    RandomModels random(13);
    for (int trial = 0; trial < 24; ++trial) {
        Model model;
        const double upper = std::array{8, 20, 60, 200}[trial % 4];
        const Polynomial x = model.add_integer(0, upper);
        const Polynomial y = model.add_integer(trial % 3 == 0 ? -upper : 0, upper);
        // Beale's function, with other constants.
        for (int k = 1; k <= 1 + trial / 4 % 3; ++k) {
            const Polynomial residual = random.whole(1, 40) / 8.0 - x * (1 - power(y, k));
            model.objective = model.objective + residual * residual;
        }
        if (trial % 5 == 0)
            model.add_constraint(-kInfinity, x * y * y - x * x, random.whole(0, 50));
        const double minimum = minimum_by_enumeration(model).value_or(kInfinity);
        for (const char* options : {"", "integers=milp", "preset=textbook"}) {
            const Result result = solve(model, parse_options(std::string("threads=1 ") + options));
            EXPECT_LE(result.bound.value_or(-kInfinity), minimum + 1e-6) << trial << options;
            EXPECT_EQ(result.status, Status::kOptimal) << trial << options;
        }
    }
}

TEST_P(UnderEverySetting, ATinyFractionOfABinaryBuysNoCapacity) {
    RandomModels random(14);
    for (const double big : {1e4, 1e6, 1e7, 1e9, 1e11}) {
        // Demand is met by the one plant whose fixed and running costs are least.
        Model model;
        Polynomial supply;
        double minimum = kInfinity;
        for (int plant = 0; plant < 5; ++plant) {
            const Polynomial is_open = model.add_integer(0, 1);
            const Polynomial output = model.add_continuous(0, kInfinity);
            const int fixed = random.whole(10, 90);
            const int running = random.whole(1, 9);
            model.objective = model.objective + fixed * is_open + running * output;
            model.add_constraint(-kInfinity, output - big * is_open, 0);
            supply = supply + output;
            minimum = std::min(minimum, fixed + 3.0 * running);
        }
        model.add_constraint(3, supply, kInfinity);
        const Result result = solved(model);
        // Without tightening, the largest coefficients may leave the proof unfinished.
        EXPECT_TRUE(result.status == Status::kOptimal ||
                    (big >= 1e9 && result.status == Status::kNumericalFailure))
            << big;
        EXPECT_LE(result.bound.value_or(-kInfinity), minimum) << big;
        EXPECT_NEAR(result.objective.value_or(kInfinity), minimum, 1e-2) << big;
    }
}

TEST_P(UnderEverySetting, ABoxThatTighteningLeavesHairThinIsNotEmpty) {
    Model model;
    const Polynomial a = model.add_integer(0, 1);
    const Polynomial b = model.add_integer(-2, 0);
    const Polynomial c = model.add_integer(-3, 1);
    const Polynomial d = model.add_integer(-1, 2);
    const Polynomial u = model.add_continuous(0, 1);
    const Polynomial v = model.add_continuous(0, 4);
    const Polynomial w = model.add_continuous(0, kInfinity);
    const Polynomial x = model.add_continuous(0, 20);
    const Polynomial y = model.add_continuous(-kInfinity, kInfinity);
    const Polynomial z = model.add_continuous(0, kInfinity);
    model.objective = d - 2 * b + 2 * x - 2 * y + 2 * a * z - b * u + 2 * b * v - d * d;
    model.add_constraint(-10.5, 10 * b - 2 * c - 2 * d - 5 * u, -10.5);
    model.add_constraint(-kInfinity, -12 * b - 2 * u, 15);
    model.add_constraint(-19, 6 * a + 6 * b + 9 * c - 11 * d, kInfinity);
    model.add_constraint(-kInfinity, -2 * c - d - 14 * v, -13.75);
    model.add_constraint(6.125, 2 * b - w - 2 * b * c - 9 * c * v, 6.125);
    model.add_constraint(-3.59375, 6 * d - 2 * x - 8 * c * u - 6 * v * v, -3.59375);
    model.add_constraint(-4.5625, 5 * a - 3 * y - 4 * b * b - u * v, -4.5625);
    model.add_constraint(-kInfinity, power(9 * d + 2 * w, 2) + z * z, 8);
    const Result result = solved(model);
    EXPECT_EQ(result.status, Status::kOptimal);
    EXPECT_NEAR(result.objective.value_or(kInfinity), -37.0 / 12, 1e-3);
}

TEST_P(UnderEverySetting, IndependentPartsAddUp) {
    RandomModels random(11);
    int infeasible = 0;
    for (int trial = 0; trial < 20; ++trial) {
        SCOPED_TRACE(trial);
        Model whole;
        double minimum = 0;
        for (int k = 0; k < 3; ++k) {
            Model part = random.model({.binaries = 2, .integers = 3, .degree = 3, .terms = 12});
            if (k == trial % 7) part.constraints.back().sides = {7, 7};
            minimum += minimum_by_enumeration(part).value_or(kInfinity);
            IndexedVector<VariableId, VariableId> numbers;
            for (const Variable& x : part.variables)
                numbers.push_back(whole.variables.push_back(x));
            ExactModel moved(part);
            moved.renumber(numbers);
            part = nearest(moved);
            whole.objective = whole.objective + part.objective;
            for (const Constraint& row : part.constraints) whole.constraints.push_back(row);
        }
        // The parts' values cancel, so that their own relative gaps are too wide for the whole.
        if (minimum < kInfinity) whole.objective = whole.objective - minimum;
        const Result result = solved(whole, " presolve=on boundfactors=jsets");
        ASSERT_EQ(result.status, minimum < kInfinity ? Status::kOptimal : Status::kInfeasible);
        infeasible += minimum < kInfinity ? 0 : 1;
        if (minimum == kInfinity) continue;
        EXPECT_NEAR(result.objective.value_or(kInfinity), 0, 1e-9);
        EXPECT_NEAR(result.bound.value_or(kInfinity), -5e-5, 5e-5);
    }
    EXPECT_GT(infeasible, 0);
}

TEST_P(UnderEverySetting, NoPointOfAGridBeatsTheBoundOfAMixedModel) {
    constexpr double kSteps = 8;
    RandomModels random(9);
    for (int trial = 0; trial < 40; ++trial) {
        SCOPED_TRACE(trial);
        const Model model = random.model({.continuous = 2 + trial % 2,
                                          .binaries = trial % 3,
                                          .degree = 2 + trial % 3,
                                          .rows = trial % 5 / 2,
                                          .linear_rows = trial % 4 / 3});
        // The grid is an integer model in the variables kSteps·x.
        Model grid = model;
        const auto on_grid = [&](const Polynomial& polynomial) {
            std::vector<Term> terms = polynomial.terms();
            for (Term& term : terms) {
                for (const VariableId j : term.monomial) {
                    term.coefficient /= model.variables[j].is_integer ? 1 : kSteps;
                }
            }
            return Polynomial(terms);
        };
        grid.objective = on_grid(model.objective);
        for (Constraint& row : grid.constraints) row.body = on_grid(row.body);
        for (Variable& variable : grid.variables) {
            if (!variable.is_integer) {
                variable.bounds = {kSteps * variable.bounds.lower, kSteps * variable.bounds.upper};
            }
        }
        const double least = minimum_by_enumeration(grid).value_or(-kInfinity);
        const Result result = solved(model);
        ASSERT_EQ(result.status, Status::kOptimal);
        EXPECT_LE(result.bound.value_or(kInfinity), least + 1e-9);
        EXPECT_LE(result.objective.value_or(kInfinity), least + 1e-4 * (1 + std::abs(least)));
    }
}

/// Each of its rows is written as two inequalities, and takes only two values.
Model linear_ordering(int items, const std::vector<std::vector<VariableId>>& before) {
    Model model;
    for (int pair = 0; pair < items * (items - 1) / 2; ++pair) model.add_integer(0, 1);
    for (int k = 0; k < items; ++k) {
        for (int j = 0; j < k; ++j) {
            for (int i = 0; i < j; ++i) {
                const Polynomial cycle = Polynomial(before[j][i]) + before[k][j] - before[k][i];
                model.add_constraint(-kInfinity, cycle, 1);
                model.add_constraint(-kInfinity, -cycle, 0);
            }
        }
    }
    return model;
}

TEST(LinearOrdering, AgreesWithAllPermutations) {
    RandomModels random(12);
    for (const int items : {4, 6, 9}) {
        std::vector<std::vector<VariableId>> before(items);
        for (int j = 0, pair = 0; j < items; ++j) {
            for (int i = 0; i < j; ++i) before[j].push_back(VariableId{pair++});
        }
        Model model = linear_ordering(items, before);
        model.objective = random.polynomial(model.variables.size(), 2, 3 * model.variables.size());
        std::vector<int> places(items);
        std::iota(places.begin(), places.end(), 0);
        Point point(model.variables.size());
        double least = kInfinity;
        do {
            for (int j = 0; j < items; ++j) {
                for (int i = 0; i < j; ++i) point[before[j][i]] = places[i] < places[j] ? 1 : 0;
            }
            least = std::min(least, model.objective.value(point));
        } while (std::ranges::next_permutation(places).found);
        for (const char* options : {"threads=1 bounder=firstorder", "threads=1 bounder=simplex"}) {
            const Result result = solve(model, parse_options(options));
            EXPECT_EQ(result.objective, least) << items << options;
            EXPECT_NEAR(result.bound.value_or(kInfinity), least, 0.1) << items << options;
        }
    }
}

INSTANTIATE_TEST_SUITE_P(Solver, UnderEverySetting,
                         ::testing::ValuesIn(std::vector<Setting>{
                             {""},
                             {"threads=3"},
                             {"bounder=firstorder"},
                             {"bounder=simplex integers=tree"},
                             {"integers=milp"},
                             {"auxbounds=loose"},
                             {"obbt=off fbbt=off"},
                             {"presolve=off"},
                             {"presolve=off bounder=firstorder"},
                             {"preset=textbook auxbounds=loose"},
                             {"preset=textbook auxbounds=tight obbt=off fbbt=off"},
                             {"preset=textbook boundfactors=full integers=tree"},
                             {"", 0},
                             {"presolve=off", 0}}),
                         [](const auto& info) { return std::to_string(info.index); });

}  // namespace
}  // namespace rltasl::testing
