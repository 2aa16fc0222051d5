#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "expression/arithmetic.hpp"
#include "expression/evaluation.hpp"
#include "tests/driver/nl_text.hpp"

namespace rltasl {
namespace {

const Polynomial x = VariableId{0};
const Polynomial y = VariableId{1};
const Polynomial t = VariableId{2};  // The first auxiliary variable.

std::string on_box(const std::string& expression) {
    return nl_text(expression, {"0 -1 1", "0 1 4"});
}

Polynomial expanded(const std::string& expression) {
    return model_of(on_box(expression)).objective;
}

std::string sum_of_variables(int count) {
    std::string text = fmt::format("o54 {}", count);
    for (int j = 0; j < count; ++j) text += fmt::format(" v{}", j);
    return text;
}

/// The objective at `point`, after the defined variables are filled in.
double objective_at(const Model& model, Point point) {
    point.items().resize(model.variables.size());
    for (const Definition& definition : model.definitions) {
        point[definition.variable] = definition.value.value(point);
    }
    return model.objective.value(point);
}

TEST(Expansion, TakesEveryPolynomialOperator) {
    EXPECT_EQ(expanded("o2 o0 v0 v1 o1 v0 v1"), x * x - y * y);
    EXPECT_EQ(expanded("o5 o16 o1 v0 n1 n3"), power(1 - x, 3));
    EXPECT_EQ(expanded("o3 o54 3 v0 v1 s2 l4"), 0.25 * (x + y + 2));
    EXPECT_EQ(expanded("o54 2 o54 0 o54 1 o5 v0 n0"), Polynomial(1));
    EXPECT_EQ(expanded("o5 v0 o0 n1 n1"), x * x);
}

TEST(Expansion, FoldsFunctionsOfConstants) {
    EXPECT_EQ(expanded("o2 v0 o39 o15 n-9"), 3 * x);
    EXPECT_EQ(expanded("o2 v0 o12 2 o46 n0 o5 n2 n3"), 8 * x);
    EXPECT_EQ(expanded("o2 v0 o35 o22 n2 n1 n5 n6"), 6 * x);
}

std::string random_expression(std::mt19937& random, int depth) {
    const auto below = [&] { return random_expression(random, depth - 1); };
    switch (random() % (depth == 0 ? 2 : 8)) {
        case 0:
            return fmt::format("v{}", random() % 2);
        case 1:
            return fmt::format("n{}", std::array{-3.0, -1.0, 0.0, 0.1, 2.0, 2e4}[random() % 6]);
        case 2:
            return "o16 " + below();
        case 3:
            return "o5 " + below() + " n2";
        case 4:
            return "o3 " + below() + " n49";
        default:
            return fmt::format("o{} {} {}", random() % 3, below(), below());
    }
}

using ExactPoint = IndexedVector<VariableId, Number>;

Number exact_value(const nl::Function& function, const ExactPoint& point) {
    std::vector<Number> stack;
    for (const auto& [opcode, argument, number] : function.postfix) {
        if (opcode == nl::kNumber || opcode == nl::kVariable) {
            stack.push_back(opcode == nl::kNumber ? number : point[VariableId{argument}]);
            continue;
        }
        const Number result =
            nl::apply_operator(opcode, std::span<const Number>(stack).last(argument));
        stack.resize(stack.size() - argument);
        stack.push_back(result);
    }
    return stack.back();
}

Number exact_value(const ExactPolynomial& polynomial, const ExactPoint& point) {
    Number sum;
    for (auto [product, monomial] : polynomial.terms()) {
        for (const VariableId j : monomial) product = product * point[j];
        sum = sum + product;
    }
    return sum;
}

TEST(Expansion, AgreesExactlyWithTheExpressionAsWritten) {
    std::mt19937 random(1);
    int kept_forms = 0;
    for (int trial = 0; trial < 1000; ++trial) {
        const std::string text = nl_text(random_expression(random, 5), {"0 -1 1", "0 1 4e4"});
        const nl::Problem problem = read_nl(text);
        const ExactModel model = translate(problem, problem.objectives[0]).model;
        ExactPoint point(std::vector{Number(-5) / 7, Number(60001) / 3});
        const Number written = exact_value(problem.objectives[0].body, point);
        for (const ExactDefinition& definition : model.definitions) {
            point.push_back(exact_value(definition.value, point));
            ++kept_forms;
        }
        EXPECT_EQ(exact_value(model.objective.body, point), written) << text;
    }
    EXPECT_GT(kept_forms, 20);
}

TEST(Expansion, RefusesWhatItCannotTakeByName) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"o4 v0 v1", "applies mod to a variable"},
        {"o48 v0 v1", "applies atan2 to a variable"},
        {"o5 v0 v1", "has a variable in the exponent of a base that need not be positive"},
        {"o3 v0 n0", "divides by zero"},
        {"o43 n-1", "applies log to constants"},
        {"o5 v0 n1e300", "has degree 1e+300, above the limit of 100"},
        {repeated("o2 v0 ", 100) + "v0", "has degree 101"},
        {"o2 n1e200 o2 n1e200 v0", "has a coefficient that overflows"},
        {repeated("o16 ", 500'001) + "v0", "is nested deeper than the limit"}};
    for (const auto& [expression, cause] : cases) {
        const std::string expected = "500 _sobj[1] " + cause;
        EXPECT_EQ(refusal(on_box(expression)).substr(0, expected.size()), expected);
    }
}

TEST(Expansion, TakesDeepNestingOnEitherSide) {
    constexpr int kDepth = 100'000;
    EXPECT_EQ(expanded(repeated("o0 v0 ", kDepth) + "v1"), kDepth * x + y);
    EXPECT_EQ(expanded(repeated("o1 ", kDepth) + "v1" + repeated(" v0", kDepth)), y - kDepth * x);
    EXPECT_EQ(expanded(repeated("o1 v0 ", kDepth) + "v1"), y);
}

TEST(Expansion, TakesAMillionTerms) {
    constexpr int kSide = 1000;
    std::string sum = fmt::format("o54 {}", kSide * kSide);
    for (int k = 0; k < kSide * kSide; ++k)
        sum += fmt::format(" o2 v{} v{}", k / kSide, kSide + k % kSide);
    const Model model = model_of(nl_text(sum, std::vector<std::string>(2 * kSide, "0 0 1")));
    EXPECT_EQ(model.objective.size(), kSide * kSide);
}

TEST(Expansion, GivesALongFactorAVariable) {
    const std::vector<std::string> bounds(300, "0 0 1");
    const std::string sum = sum_of_variables(300);
    const Model model = model_of(nl_text(fmt::format("o0 o5 {0} n4 o2 {0} {0}", sum), bounds));
    EXPECT_EQ(model.definitions.size(), 1U);
    EXPECT_EQ(model.objective.size(), 2);
    EXPECT_EQ(objective_at(model, Point(300, 1)), 300.0 * 300 * 300 * 300 + 300 * 300);

    EXPECT_TRUE(model_of(nl_text("o2 v0 " + sum, bounds)).definitions.empty());
    EXPECT_TRUE(
        model_of(nl_text("o5 " + sum_of_variables(100) + " n2", bounds)).definitions.empty());
}

TEST(Expansion, KeepsTheDigitsOfAPowerFarFromTheOrigin) {
    const std::vector<std::string> bounds{"0 0 2e6", "0 999999 1000001", "0 999999 1000001"};
    const Point point({1e6 + 0.1, 1e6 + 0.1, 1e6});
    for (const char* fourth_power :
         {"o5 o1 v0 n1e6 n4", "o5 o1 v1 v2 n4", "o2 o2 o1 v0 n1e6 o1 v0 n1e6 o5 o1 v0 n1e6 n2"}) {
        const nl::Problem problem = read_nl(nl_text(fourth_power, bounds));
        const ExactModel model = translate(problem, problem.objectives[0]).model;
        Point whole = point;
        for (const ExactDefinition& definition : model.definitions) {
            whole.push_back(definition.value.value(whole).nearest());
        }
        EXPECT_NEAR(model.objective.body.value(whole).nearest(), 1e-4, 1e-12);
    }
}

TEST(Expansion, KeepsAChainOfDefinedVariablesLinearInSize) {
    constexpr int kLength = 20'000;  // Each is the last one plus a new variable.
    nl::Problem problem;
    for (int j = 0; j < kLength; ++j) {
        problem.variables.push_back({});
        problem.defined.push_back({.linear = {{j, 1}}});
        if (j > 0) problem.defined.back().linear.push_back({kLength + j - 1, 1});
        problem.definition_order.push_back(j);
    }
    const Model model =
        nearest(translate(problem, {.body = {.linear = {{2 * kLength - 1, 1}}}}).model);
    EXPECT_FALSE(model.definitions.empty());
    EXPECT_EQ(objective_at(model, Point(kLength, 1)), kLength);
}

/// The terms of all its rows and definitions.
int size_of(const ExactModel& model) {
    int size = 0;
    model.for_each_row([&](const ExactRow& row) { size += row.body.size(); });
    for (const ExactDefinition& definition : model.definitions) size += definition.value.size();
    return size;
}

TEST(Expansion, KeepsAChainOfAnyOperatorLinearInSize) {
    constexpr int kLength = 2000;
    // What comes before and after the rest of the chain, in which {0} is a new variable's number.
    const std::vector<std::pair<std::string, std::string>> links{
        {"o2 o1 n1 o2 n0.3 v{0}", ""},
        {"o2", "o54 3 n0.5 o2 n0.1 v{0} o2 n0.2 v0"},
        {"o1 n1 o2 o1 n1 v{0}", ""},
        {"o0 n1 o2 v{0}", ""},
        {"o35 o22 v0 n{0}e-4 n{0}", ""},
        {"o35 o22 v{0} n0.5", "v{0}"},
        {"o35 o22 v{0} n0.5 o43 v{0}", ""},
        {"o3 o35 o22 v{0} n0.5 v{0}", "n1.5"},
        {"o20", "o28 v{0} n0.5"},
        {"o21 o30 v{0} n0.5", ""},
        {"o21 o29 o39 o1 v{0} n0.5 n0.1 o34", ""},
        {"o12 2 o2 v0 v{0}", ""}};
    for (const auto& [before, after] : links) {
        std::string head;
        std::string tail = "v0";
        for (int j = 1; j < kLength; ++j) {
            head += fmt::format(fmt::runtime(before), j) + " ";
            if (!after.empty()) tail += fmt::format(fmt::runtime(" " + after), j);
        }
        const nl::Problem problem =
            read_nl(nl_text(head + tail, std::vector<std::string>(kLength, "0 0 1")));
        EXPECT_LT(size_of(translate(problem, problem.objectives[0]).model), 40 * kLength) << before;
    }
}

TEST(Expansion, KeepsTheValueOfALongProduct) {
    std::string product;
    for (int j = 0; j < 40; ++j) product += fmt::format("o2 o1 n1 o2 n0.25 v{} ", j);
    const Model model = model_of(nl_text(product + "n1", std::vector<std::string>(40, "0 0 1")));
    EXPECT_NEAR(objective_at(model, Point(40, 1)), std::pow(0.75, 40), 1e-15);
}

TEST(Expansion, MultipliesOutManyFactorsInOneVariable) {
    const Model model = model_of(on_box(repeated("o2 o1 v0 n0.5 ", 12) + "n1"));
    EXPECT_EQ(model.objective, power(x - 0.5, 12));
}

TEST(Translation, StopsAtItsDeadlineUnlessItIsShort) {
    const auto translated = [](int sines, const Deadline& deadline) {
        const nl::Problem problem = read_nl(on_box(repeated("o41 ", sines) + "v0"));
        return translate(problem, problem.objectives[0], /*keeps_squares=*/true, deadline);
    };
    const std::atomic<bool> interrupt = true;
    EXPECT_THROW(translated(20'000, Deadline(0)), DeadlineReached);
    EXPECT_THROW(translated(20'000, Deadline(kInfinity, &interrupt)), DeadlineReached);
    EXPECT_EQ(translated(20, Deadline(0)).model.definitions.size(), 20U);
}

TEST(Expansion, IgnoresADefinedVariableThatIsNotUsed) {
    nl::Problem problem = read_nl(on_box("v0"));
    problem.defined = {{.postfix = {{nl::kVariable, 0}, {nl::kSquareRoot, 1}}}};
    problem.definition_order = {0};
    EXPECT_EQ(translate(problem, problem.objectives[0]).model.variables.size(), 2);
}

TEST(Rewriting, MakesAQuotientAVariable) {
    const Model model = model_of(on_box("o3 v0 v1"));
    EXPECT_EQ(model.objective, t);
    ASSERT_EQ(model.constraints.size(), 1U);
    EXPECT_EQ(model.constraints[0].body, t * y - x);
    EXPECT_EQ(model.constraints[0].sides, (Interval{0, 0}));
    EXPECT_NEAR(model.box()[VariableId{2}].lower, -1, 1e-12);
}

TEST(Rewriting, SharesTheResultOfAFunction) {
    const Model model = model_of(on_box("o0 o39 v1 o2 v0 o5 v1 n0.5"));
    EXPECT_EQ(model.objective, t + x * t);
    EXPECT_EQ(model.relations.size(), 1U);
    EXPECT_NEAR(model.box()[VariableId{2}].lower, 1, 1e-9);
    EXPECT_NEAR(model.box()[VariableId{2}].upper, 2, 1e-9);
}

TEST(Rewriting, MakesOneFunctionOfEntropyAndOfASignedPower) {
    for (const char* product : {"o2 v1 o43 v1", "o2 v0 o15 v0", "o2 o5 o15 v0 n0.852 v0"}) {
        EXPECT_EQ(expanded(product).degree(), 1) << product;
    }
}

TEST(Rewriting, SeesThatASumOfSquaresIsInTheDomainOfARoot) {
    EXPECT_EQ(refusal(on_box("o35 o29 v0 n0 o39 o5 o1 v0 v1 n2 n0")), "accepted");
}

}  // namespace
}  // namespace rltasl
