#include "expression/evaluation.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <random>

#include "expression/arithmetic.hpp"
#include "expression/written_judge.hpp"
#include "tests/driver/nl_text.hpp"

namespace rltasl {
namespace {

/// NaN where the expression, in prefix form, has no value.
double written_value(const std::string& expression, double at) {
    const nl::Problem problem = read_nl(nl_text(expression, {"3"}));
    return nl::Evaluation(problem, Point(1, at))
        .value(problem.objectives[0].body)
        .value_or(std::nan(""));
}

std::vector<int> smooth_opcodes() {
    std::vector<int> opcodes{nl::kPlus, nl::kMinus,  nl::kTimes,   nl::kDivide,  nl::kPower,
                             nl::kAbs,  nl::kExcess, nl::kMinimum, nl::kMaximum, nl::kNegate};
    for (int opcode = nl::kTanh; opcode <= nl::kAcos; ++opcode) {
        if (nl::is_elementary(opcode)) opcodes.push_back(opcode);
    }
    return opcodes;
}

TEST(Evaluation, IsExactWhereTermsCancel) {
    // (x + 1e15)² − 1e15·1e15 − 2e15·x is x².
    EXPECT_EQ(written_value("o1 o1 o5 o0 v0 n1e15 n2 o2 n1e15 n1e15 o2 n2e15 v0", 0.1), 0.1 * 0.1);
}

TEST(Evaluation, RoundsNoOperandOfAFunction) {
    EXPECT_EQ(written_value("o1 o15 o1 v0 n1 v0", 1e300), -1);   // |x − 1| − x
    EXPECT_EQ(written_value("o1 o13 o1 v0 n0.5 v0", 1e20), -1);  // ⌊x − ½⌋ − x
    EXPECT_NEAR(written_value("o3 o1 n1 o46 v0 o5 v0 n2", 1e-100), 0.5, 1e-13);  // (1 − cos x)/x²
    EXPECT_NEAR(written_value("o3 o43 o0 n1 v0 v0", 1e-300), 1, 1e-13);          // log(1 + x)/x
}

TEST(Evaluation, SettlesTiesThatNoEnclosureExcludes) {
    EXPECT_EQ(written_value("o1 o41 v0 o41 v0", 1), 0);          // sin x − sin x
    EXPECT_EQ(written_value("o13 o5 o39 v0 n2", 2), 2);          // ⌊(√x)²⌋
    EXPECT_EQ(written_value("o39 o1 o2 o3 v0 n3 n3 v0", 1), 0);  // √(x/3·3 − x)
    EXPECT_EQ(written_value("o13 o3 v0 n0.1", 1), 10);           // ⌊x/0.1⌋
    EXPECT_TRUE(std::isnan(written_value("o3 n1 o1 o41 v0 o41 v0", 1)));
}

TEST(Evaluation, GivesNoValueToWhatOverflowsADouble) {
    EXPECT_TRUE(std::isnan(written_value("o3 n1 o44 v0", 800)));
}

TEST(Arithmetic, EnclosesEachOperatorOnWideOperands) {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> share(-1, 1);
    const Enclosure::Precision precision(200);
    for (const int opcode : smooth_opcodes()) {
        const std::size_t count = nl::find_operator(opcode)->arity == 1 ? 1 : 2;
        int enclosed = 0;
        for (int trial = 0; trial < 500; ++trial) {
            std::vector<Ball> balls;
            std::vector<Enclosure> wide;
            std::vector<Enclosure> inner;
            for (std::size_t k = 0; k < count; ++k) {
                const double centre = 3 * share(random);
                const double radius = std::pow(1e-8, std::abs(share(random)));
                balls.emplace_back(centre, radius);
                wide.push_back(hull(Enclosure(centre) - radius, Enclosure(centre) + radius));
                inner.push_back(Enclosure(centre) + radius * share(random));
            }
            const double value = nl::apply_operator(opcode, inner).nearest();
            for (const Interval range : {nl::apply_operator(opcode, balls).enclosure(),
                                         nl::apply_operator(opcode, wide).enclosure()}) {
                if (!range.is_finite()) continue;
                EXPECT_TRUE(range.contains(value)) << opcode << ' ' << trial;
                ++enclosed;
            }
        }
        EXPECT_GT(enclosed, 200) << opcode;
    }
}

TEST(Differentiation, AgreesWithDifferences) {
    for (const int opcode : smooth_opcodes()) {
        const int arity = nl::find_operator(opcode)->arity;
        const std::string text =
            fmt::format("o{} {} o2 v0 v1 {}", opcode, arity == nl::Operator::kList ? "2" : "",
                        arity == 1 ? "" : "v1");
        nl::Problem problem = read_nl(nl_text(text, {"3", "3"}));
        // The objective is the square of a defined variable, plus that variable.
        problem.defined = {problem.objectives[0].body};
        problem.definition_order = {0};
        problem.objectives[0].body = {{{2, 1}},
                                      {{nl::kVariable, 2}, {nl::kVariable, 2}, {nl::kTimes, 2}}};
        const nl::WrittenJudge judge(problem, problem.objectives[0]);
        const Point point(std::vector{opcode == nl::kAcosh ? 2.5 : 1.2, 0.7});
        Point slopes(2, 0.0);
        for (const auto [j, slope] : judge.gradient(point).slopes) slopes[j] = slope;
        for (const VariableId j : point.ids()) {
            const auto value = [&](double step) {
                Point moved = point;
                moved[j] += step;
                return judge.objective(moved).value_or(kInfinity);
            };
            EXPECT_NEAR(slopes[j], (value(1e-6) - value(-1e-6)) / 2e-6, 1e-7) << text;
        }
    }
}

TEST(WrittenJudge, MeasuresARowAsWritten) {
    nl::Problem problem = read_nl(nl_text("o39 v0", {"0 0 1"}));
    problem.rows.push_back({.body = problem.objectives[0].body, .sides = {-kInfinity, 0}});
    const nl::WrittenJudge judge(problem, problem.objectives[0]);
    const auto rows = judge.residuals(Point(1, 0x1p-40)).value_or(std::vector<Residual>{});
    EXPECT_NEAR(largest_violation(rows), 0x1p-20, 1e-20);
}

TEST(RemovablePole, HasRowsThatKeepEveryPoint) {
    // With u = a·x, each of these is 0/0 at x = 0.
    constexpr std::array kQuotients{"o3 o1 n1 o46 {0} o5 v0 n2",
                                    "o3 o1 {0} o41 {0} o5 v0 n3",
                                    "o3 o43 o0 n1 o5 {0} n2 o5 v0 n2",
                                    "o3 v0 o1 o44 {0} n1",
                                    "o3 o1 o39 o44 {0} n1 o40 v0",
                                    "o3 o1 o45 {0} o46 v0 o2 v0 o41 v0",
                                    "o3 o1 o5 o0 n9 {0} n0 o44 {0} o2 n3 v0"};
    std::mt19937 random(2);
    std::uniform_real_distribution<double> share(0, 1);
    for (const char* const quotient : kQuotients) {
        int rows_met = 0;
        for (int trial = 0; trial < 100; ++trial) {
            const Interval range{trial % 2 == 0 ? 1e-9 : -share(random), 2 * share(random) + 0.1};
            const std::string text = fmt::format(fmt::runtime(quotient),
                                                 fmt::format("o2 n{} v0", 4 * share(random) - 2));
            const nl::Problem problem =
                read_nl(nl_text(text, {fmt::format("0 {} {}", range.lower, range.upper)}));
            const ExactModel model = translate(problem, problem.objectives[0]).model;
            const double at = range.lower + range.width() * std::pow(share(random), 3);
            Point point(model.variables.size(), at);
            point[model.objective.body.terms().back().monomial[0]] = written_value(text, at);
            for (const ExactRow& row : model.constraints) {
                if (row.sides.is_point()) continue;
                const double value = row.body.value(point).nearest();
                EXPECT_NEAR(value, row.sides.clamp(value), 1e-12) << text << " at " << at;
                ++rows_met;
            }
        }
        EXPECT_GT(rows_met, 50) << quotient;
    }
}

}  // namespace
}  // namespace rltasl
