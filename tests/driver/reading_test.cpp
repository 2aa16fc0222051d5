#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <bit>
#include <limits>

#include "asl_driver/files.hpp"
#include "asl_driver/nl/nl_file.hpp"
#include "asl_driver/nl/sol_file.hpp"
#include "tests/driver/nl_text.hpp"

namespace rltasl {
namespace {

const Polynomial x = VariableId{0};
const Polynomial y = VariableId{1};
const Polynomial z = VariableId{2};

std::string sample() { return read_file(RLTASL_SOURCE_DIR "/tests/driver/sample.nl"); }

std::string replaced(std::string text, const std::string& from, const std::string& to) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

void expect_sample(const std::string& bytes) {
    const nl::Problem problem = read_nl(bytes);
    const Model model =
        nearest(translate(problem, problem.objectives[0], /*keeps_squares=*/false).model);
    EXPECT_EQ(model.sense, Sense::kMaximise);
    EXPECT_EQ(model.objective, power(2 * x + x * y, 2) + 3 * z);
    ASSERT_EQ(model.constraints.size(), 2U);
    EXPECT_EQ(model.constraints[0].body, x * y + z);
    EXPECT_EQ(model.constraints[0].sides, (Interval{1, 4}));
    EXPECT_EQ(model.constraints[1].body, x - y);
    EXPECT_EQ(model.constraints[1].sides, (Interval{-1, kInfinity}));
    EXPECT_EQ(model.box().items(), (std::vector<Interval>{{-1, 2}, {-kInfinity, 3}, {}}));
    const std::vector<Variable>& variables = model.variables.items();
    EXPECT_TRUE(!variables[0].is_integer && variables[1].is_integer && variables[2].is_integer);
    EXPECT_EQ(variables[0].start, std::nullopt);
    EXPECT_EQ(variables[1].start, 0.5);
}

TEST(Reading, TakesEverySegment) { expect_sample(sample()); }

TEST(Reading, TakesTextHoweverItWasSaved) {
    const std::string text = sample();
    std::string utf16 = "\xFF\xFE";
    for (const char letter : text) utf16 += {letter, '\0'};
    for (const std::string& variant :
         {replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"), replaced(text, "\n", " # é\n"),
          replaced(text, "\n", "\n\n  "), replaced(text, " ", "\t"), "\xEF\xBB\xBF" + text, utf16,
          text + "\n \n", text.substr(0, text.size() - 1)}) {
        expect_sample(variant);
    }
}

TEST(Reading, WarnsThatAFileWithoutAFinalLineEndMayBeCut) {
    EXPECT_TRUE(read_nl(sample()).warnings.empty());
    EXPECT_EQ(read_nl(nl_text("v0", {"3"}) + "x1\n0 1.2").warnings.size(), 1U);
}

/// min 1.5·x·y − 2 over [0, 4] × (−∞, 5], in the byte order 1 (little-endian) or 2.
std::string binary_sample(int order) {
    std::string bytes = "b3 1 1 0\n2 0 1 0 0\n0 1\n0 0\n0 2 0\n0 0 " + std::to_string(order) +
                        " 1\n0 0 0 0 0\n0 0\n0 0\n0 0 0 0 0\n";
    const auto put_one = [&](auto item) {
        auto raw = std::bit_cast<std::array<char, sizeof(item)>>(item);
        if ((order == 1) != (std::endian::native == std::endian::little)) {
            std::reverse(raw.begin(), raw.end());
        }
        bytes.append(raw.data(), raw.size());
    };
    const auto put = [&](auto... items) { (put_one(items), ...); };
    put('O', 0, 0, 'o', 0, 'o', 2, 'n', 1.5, 'o', 2, 'v', 0, 'v', 1, 's', std::int16_t{-2});
    put('b', '0', 0.0, 4.0, '1', 5.0);
    return bytes;
}

TEST(Reading, TakesBinaryInEitherByteOrder) {
    for (const int order : {1, 2}) {
        const Model model = model_of(binary_sample(order));
        EXPECT_EQ(model.objective, 1.5 * x * y - 2);
        EXPECT_EQ(model.box().items(), (std::vector<Interval>{{0, 4}, {-kInfinity, 5}}));
    }
}

TEST(Reading, RefusesAFileCutAtAnyByte) {
    const std::string text = sample();
    for (const std::string& whole : {text.substr(0, text.size() - 1), binary_sample(1)}) {
        for (std::size_t size = 0; size < whole.size(); ++size) {
            EXPECT_EQ(refusal(whole.substr(0, size)).substr(0, 3), "502") << size;
        }
    }
}

/// max x + 4·b with b = 1 ==> x ≤ 2, and with the header's count of gradient entries.
std::string with_a_logical_row(int count) {
    return "g3 1 1 0\n2 0 1 0 0 1\n0 0\n0 0\n2 0 0\n0 0 0 1\n0 0 0 1 0\n0 " +
           std::to_string(count) +
           "\n0 0\n0 0 0 0 0\nL0\no72\no24\nv1\nn1\no23\nv0\nn2\nn1\nO0 1\nn0\nb\n0 0 5\n0 0 1\n"
           "k1\n0\nG0 2\n0 1\n1 4\n";
}

TEST(Reading, TakesAnyCountOfGradientEntriesBesideLogicalRows) {
    for (const int count : {0, 1, 2, 7}) {
        const nl::Problem problem = read_nl(with_a_logical_row(count));
        EXPECT_EQ(problem.objectives.at(0).body.linear.size(), 2U);
        EXPECT_TRUE(problem.warnings.empty());
    }
    std::string text = replaced(with_a_logical_row(7), "2 0 1 0 0 1", "2 0 0 0 0 1");
    text = replaced(text.substr(0, text.find("G0")), "O0 1\nn0\n", "");
    EXPECT_EQ(refusal(text), "accepted");
}

TEST(Reading, NoticesACutBesideLogicalRows) {
    const std::string text = with_a_logical_row(7);
    for (std::size_t size = 0; size + 1 < text.size(); ++size)
        EXPECT_EQ(refusal(text.substr(0, size)).substr(0, 3), "502") << size;
    // With a count of 0, this is also a whole file, whose objective is constant.
    EXPECT_EQ(read_nl(with_a_logical_row(0).substr(0, text.find("G0"))).warnings.size(), 1U);
}

TEST(Reading, TakesASuffixOfALogicalRow) {
    EXPECT_EQ(refusal(with_a_logical_row(2) + "S1 1 lazy\n0 1\n"), "accepted");
    EXPECT_EQ(refusal(with_a_logical_row(2) + "S1 1 lazy\n1 1\n").substr(0, 3), "502");
}

TEST(Reading, TakesAnyOperandButZeroForTrue) {
    for (const auto& [expression, value] :
         std::vector<std::pair<std::string, double>>{{"o59 3 n5 n0 o0 n1 n1", 2},
                                                     {"o70 2 n5 n0", 0},
                                                     {"o71 1 n-1", 1},
                                                     {"o73 n2 n3", 1},
                                                     {"o59 1 o72 n1 n7 n0", 1}}) {
        EXPECT_EQ(model_of(nl_text(expression, {"3"})).objective, Polynomial(value)) << expression;
    }
}

TEST(Reading, NamesTheFaultInABadFile) {
    const std::vector<std::array<std::string, 3>> cases{
        {"g3", "<html>", "502 m.nl, line 1: this is not a .nl file"},
        {"v3", "v4", "502 m.nl, line 27: a variable's index is 4"},
        {"v3", "v-1", "502 m.nl, line 27: a variable's index is -1"},
        {"0 2\no2\nv0", "0 2\no2\nv3", "502 m.nl, line 17: the variable v3 is used before"},
        {"\n2 3\n", "\n3 3\n", "502 m.nl, line 51: a variable's index is 3"},
        {"\n2 3\n", "\n2 nan\n", "502 m.nl, line 51: a value is NaN"},
        {"\n2 3\n", "\n2 inf\n", "502 m.nl, line 51: a coefficient is infinite"},
        {"\n2 3\n", "\n2 3,5\n", "502 m.nl, line 51: \"3,5\" is not a number"},
        {"C1", "C0", "502 m.nl, line 23: a C segment is repeated"},
        {"o5", "o7", "502 m.nl, line 26: there is no operator o7"},
        {"2 -1\nb", "b", "502 m.nl, line 35: the header promises 2 lines"},
        {" 5 1\n", " 6 1\n", "502 m.nl, line 52: the header declares 6 and 1 linear terms"},
        {" 0 1 1 0 0", " 0 9 1 0 0", "502 m.nl, line 5: the header's counts"},
        {" 3 2 1 1 0", " 3 2000 1 1 0", "502 m.nl, line 11: the header declares more"},
        {" 3 2 1 1 0", " 2000000000 2 1 1 0", "500 the header declares 2000000000"},
        {" 3 2 1 1 0", " 3 2 1 1 0 1", "502 m.nl, line 52: a segment L is missing"},
        {"o5", "o64\n1", "502 m.nl, line 27: a piecewise-linear term has too few slopes"},
        {"o5", "o74", "500 _sobj[1] uses alldiff"}};
    for (const auto& [from, to, expected] : cases) {
        EXPECT_EQ(refusal(replaced(sample(), from, to)).substr(0, expected.size()), expected);
    }
}

TEST(Reading, NamesAnImportedFunctionAndItsRow) {
    std::string text = replaced(sample(), " 0 0 0 1\n", " 0 1 0 1\n");
    text = replaced(replaced(text, "C0", "F0 1 -1 gsl_sf_gamma\nC0"), "o5", "f0 2");
    EXPECT_EQ(refusal(text),
              "500 _sobj[1] calls the imported function gsl_sf_gamma, which is not supported");
}

TEST(Reading, OrdersTheMembersOfASetByTheirWeights) {
    const std::string model = nl_text("n0", {"3", "3", "3"});
    const std::vector<VariableId> order{VariableId{1}, VariableId{2}, VariableId{0}};
    for (const auto& [suffixes, expected_order] : std::vector<std::pair<std::string, int>>{
             {"S0 3 sosno\n0 7\n1 7\n2 7\nS4 2 ref\n0 2.5\n2 1\n", 1},
             {"S0 3 sosno\n0 -7\n1 -7\n2 -7\nS0 2 ref\n0 2\n2 1\n", 2},
             {"S0 3 sos\n0 17\n1 17\n2 17\nS4 2 sosref\n0 2\n2 1\n", 2}}) {
        const std::vector<SpecialOrderedSet> sets = read_nl(model + suffixes).ordered_sets;
        ASSERT_EQ(sets.size(), 1U);
        EXPECT_EQ(sets[0].order, expected_order);
        EXPECT_EQ(sets[0].members, order);
        EXPECT_EQ(model_of(model + suffixes).relations.at(0).members, order);
    }
    EXPECT_EQ(refusal(model + "S0 2 sosno\n0 1\n0 2\n").substr(0, 3), "502");
}

TEST(Reading, TakesTheShortHeaderOfOldWriters) {
    const std::string rest = "\n0 0\n0 0\n0 0 0 0 0\nO0 0\nv1\nb\n0 1 2\n0 1 2\n";
    const Model model = model_of("g3 0 0 0\n2 0 1 0\n0 0\n0 0\n0 0\n0 0\n0 1" + rest);
    EXPECT_FALSE(model.variables[VariableId{0}].is_integer);
    EXPECT_TRUE(model.variables[VariableId{1}].is_integer);
    // After a line of the newer kind, the missing counts could hide integers.
    EXPECT_EQ(refusal("g3 0 0 0\n2 0 1 0\n0 0\n0 0\n0 0 0\n0 0\n0 1" + rest).substr(0, 3), "502");
}

TEST(Reading, MindsTheCountOfNonlinearVariablesOnlyWhereItPlacesIntegers) {
    const std::string text = replaced(nl_text("o2 v0 v1", {"3", "3"}), "\n0 2 0\n", "\n0 4 0\n");
    EXPECT_EQ(model_of(text).objective, x * y);
    EXPECT_EQ(refusal(replaced(text, "0 0 0 1\n0 0 0 0 0", "0 0 0 1\n0 0 0 0 1")).substr(0, 3),
              "502");
}

TEST(Reading, TakesPrioritiesAsIntegersOrReals) {
    const std::string text = nl_text("n0", {"3", "3", "3"});
    for (const char* suffix : {"S0 2 priority\n0 7\n2 -1\n", "S4 2 priority\n0 7.0\n2 -1.0\n"}) {
        std::vector<int> priorities;
        for (const Variable& variable : read_nl(text + suffix).variables)
            priorities.push_back(variable.priority);
        EXPECT_EQ(priorities, (std::vector{7, 0, -1}));
    }
    EXPECT_GT(read_nl(text + "S4 1 priority\n0 inf\n").variables[VariableId{0}].priority, 0);
}

TEST(Reading, LeavesLongDoubleItsPrecision) {
    static_cast<void>(model_of(sample()));
    const volatile long double one = 1;
    EXPECT_GT(one + std::numeric_limits<long double>::epsilon(), one);
}

TEST(SolFile, HoldsTheMessageThePointTheCodeAndTheBound) {
    Result result;
    result.status = Status::kNodeLimit;
    result.point = Point({0.1, 2, -3e-20});
    result.objective = 4;
    result.bound = 5;
    result.hints = {"Try\nagain."};
    const nl::NlFile file(replaced(sample(), " 0 0 0 1\n", " 0 0 0 0\n"), "m");
    Outcome outcome = outcome_of(result);
    outcome.sense = Sense::kMaximise;
    const std::string text = nl::sol_text(file.header(), outcome, 0);
    EXPECT_NE(
        text.find(
            "\nTry\\x0Aagain.\n\nOptions\n3\n1\n1\n0\n2\n0\n3\n3\n0.1\n2\n-3e-20\nobjno 0 404\n"),
        std::string::npos)
        << text;
    for (const char* suffix : {"bestbound\n0 5\n", "absmipgap\n0 1\n", "relmipgap\n0 0.25\n"}) {
        EXPECT_NE(text.find(suffix), std::string::npos) << suffix;
    }
}

}  // namespace
}  // namespace rltasl
