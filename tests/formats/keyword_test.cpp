// Names that are spelt like the formats' own words.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <random>

#include "support/user_error.hpp"
#include "tests/formats/reading.hpp"

namespace rltasl::formats {
namespace {

constexpr std::array kKeywords{
    "bin",         "Bin",  "binary", "Binaries", "gen",     "general", "Generals", "int",
    "semi",        "end",  "End",    "st",       "s.t.",    "free",    "bounds",   "Bounds",
    "sos",         "SOS",  "s1",     "S1",       "S2",      "min",     "max",      "Maximize",
    "subject",     "to",   "inf",    "Infinity", "nan",     "pwl",     "lazy",     "user",
    "constraints", "cuts", "e1",     "MARKER",   "RHS",     "RANGES",  "BOUNDS",   "NAME",
    "ENDATA",      "N",    "UP",     "IF",       "'MARKER'"};

using Names = std::array<std::string_view, 4>;

/// The text with names in the places of @0 to @3.
std::string named(std::string text, const Names& names) {
    for (std::size_t at = 0; (at = text.find('@', at)) != std::string::npos;) {
        text.replace(at, 2, names.at(text[at + 1] - '0'));
    }
    return text;
}

Names random_keywords(std::mt19937& random) {
    auto words = kKeywords;
    std::ranges::shuffle(words, random);
    return {words[0], words[1], words[2], words[3]};
}

/// A model in the variables @0 to @3, whose sums and lists break lines at random.
std::string random_lp(std::mt19937& random, std::string_view indent, bool is_pip) {
    const auto one_of = [&](std::initializer_list<std::string_view> words) {
        return std::string(words.begin()[random() % words.size()]);
    };
    const std::string line = fmt::format("\n{}", indent);
    const auto gap = [&] { return one_of({" ", " ", line}); };
    const auto variable = [&] { return one_of({"@0", "@1", "@2", "@3"}); };
    const auto sum = [&] {
        std::string text = one_of({"", "- "});
        for (bool goes_on = true; goes_on;) {
            if (random() % 2 == 0) text += fmt::format("2{}", gap());
            text += variable();
            if (is_pip && random() % 3 == 0) text += gap() + variable();
            goes_on = random() % 2 == 0;
            if (goes_on) (text += gap() + "+") += gap();
        }
        return text;
    };
    std::string text = one_of({"Minimize", "max"}) + line + one_of({"", "obj: "});
    text += sum();
    text += one_of({"\nSubject To", "\nst"});
    for (int row = 0; row < 2; ++row) {
        text += line + one_of({"", "@0: "});
        text += sum() + " <= 7";
    }
    text += line + "all: 2 @0 + 3 @1 + 4 @2 + 5 @3 >= 1\n" + one_of({"Bounds", "bounds"});
    for (const char* x : {"@0", "@1", "@2", "@3"}) {
        text += line +
                edited(one_of({"x free", "x <= 5", "-1 <= x <= 5", "x = 1", "-inf <= x"}), "x", x);
    }
    for (const std::string& list : {one_of({"Generals", "gen"}), one_of({"Binaries", "bin"})}) {
        text += ("\n" + list).append(line) + variable();
        while (random() % 2 == 0) (text += gap()) += variable();
    }
    if (random() % 2 == 0) text += "\nSOS" + line + "@1: S2:: @0:1" + line + "@1:3 @2 : 2";
    return text + "\n" + one_of({"End", "end"});
}

/// How many of the random files are refused. The others must be read as with harmless names.
int refusals_of_keywords(std::string_view indent, bool is_pip, int count) {
    const std::string_view path = is_pip ? "m.pip" : "m.lp";
    std::mt19937 random(1);
    int refusals = 0;
    for (int k = 0; k < count; ++k) {
        const std::string form = random_lp(random, indent, is_pip);
        const Names names = random_keywords(random);
        const std::string text = named(form, names);
        try {
            EXPECT_EQ(stated(text, path), named(stated(form, path), names)) << text;
        } catch (const UserError& error) {
            if (!indent.empty()) ADD_FAILURE() << error.what() << "\n" << text;
            ++refusals;
        }
    }
    return refusals;
}

TEST(Keywords, AreNamesAnywhereInAnIndentedLpOrPipFile) {
    EXPECT_EQ(refusals_of_keywords(" ", false, 2000), 0);
    EXPECT_EQ(refusals_of_keywords(" ", true, 2000), 0);
}

// Many of these files do have two readings.
TEST(Keywords, AtTheMarginAreReadRightOrRefused) {
    EXPECT_LT(refusals_of_keywords("", false, 2000), 1500);
    EXPECT_LT(refusals_of_keywords("", true, 2000), 1500);
}

TEST(Keywords, AreNamesAnywhereInAnMpsFile) {
    const std::string form =
        "NAME @0\nROWS\n N @0\n L @1\nCOLUMNS\n @0 'MARKER' 'INTORG'\n @0 @1 1\n"
        " @0 'MARKER' 'INTEND'\n @1 @0 2 @1 3\n @2 @1 4\n @3 @0 5\nRHS\n @0 @1 6\nRANGES\n @1 7\n"
        "BOUNDS\n UP @1 @0 8\n FR @1 @1\n BV @1 @3\nQUADOBJ\n @0 @1 2\nQCMATRIX @1\n @2 @2 1\n"
        "SOS\n S1 @0\n  @0 1\n  @1 2\n S2 SOS @1 1\n  @1 @2 1\n  @1 @1 2\n  @1 @0 3\n"
        "ENDATA\n";
    const std::string wanted = stated(form, "m.mps");
    EXPECT_TRUE(wanted.ends_with("; SOS1 @0 @1; SOS2 @2 @1 @0"));
    std::mt19937 random(1);
    for (int k = 0; k < 1000; ++k) {
        const Names names = random_keywords(random);
        EXPECT_EQ(stated(named(form, names), "m.mps"), named(wanted, names));
    }
}

constexpr std::string_view kListAtTheMargin =
    "Minimize\nOBJ: - a - bin - z\nSubject To\n_C1: 2 a <= 5\nGenerals\na\nbin\nz\nEnd\n";

TEST(Keywords, InAListAtTheMarginAreNamesOnlyIfPulpWroteIt) {
    const std::string text(kListAtTheMargin);
    const std::string pulp = "\\* plan *\\\n" + text;
    EXPECT_TRUE(stated(pulp, "m.lp").ends_with("int a [0, inf]; int bin [0, inf]; int z [0, inf]"));
    EXPECT_TRUE(is_refused(text, "m.lp", 7, "may be a heading or a variable"));
    const std::string its_own = edited(edited(pulp, "bin", "Binaries"), "bin", "Binaries");
    EXPECT_TRUE(is_refused(its_own, "m.lp", 8, "may be a heading or a variable"));
}

TEST(Keywords, InAListAreWhatTheirIndentSays) {
    const auto with = [](std::string_view list) {
        return fmt::format("Min\n bin + x + y\nGenerals\n{}\nEnd", list);
    };
    EXPECT_TRUE(stated(with("  x\n  bin\n  y"), "m.lp").ends_with("int y [0, inf]"));
    EXPECT_TRUE(stated(with("  x\nbin\n  y"), "m.lp").ends_with("int y [0, 1]"));
    EXPECT_TRUE(is_refused(with("  x\n bin\n  y"), "m.lp", 5, "or a variable"));
    EXPECT_TRUE(is_refused(with("x\nbin\n  y"), "m.lp", 5, "or a variable"));
}

TEST(Keywords, AreHeadingsWhereNoVariableHasTheName) {
    EXPECT_EQ(stated("min 3\n st -x + y >= 1\n bounds -5 <= x\n gen x\nbin\ny\n end", "m.lp"),
              "min 3; R1: -1 x + 1 y in [1, inf]; int x [-5, inf]; int y [0, 1]");
}

TEST(Keywords, ThatOccurOnlyOnceMayBeEither) {
    EXPECT_TRUE(is_refused("Min\n x + 2\n bin\nBounds\n x <= 1\nEnd", "m.lp", 3, "or a variable"));
    EXPECT_TRUE(is_refused("\\ENCODING=ISO-8859-1\nMin\n x + y\nGenerals\n x\n bin\n y\nEnd",
                           "m.lp", 6, "or a variable"));
    EXPECT_TRUE(
        is_refused("Min\n x\nst\n x <= 1\nBounds:\n x >= -1\nEnd", "m.lp", 5, "row's name"));
}

TEST(Keywords, ForNumbersAreVariablesOnlyIfTheFileTreatsThemSo) {
    EXPECT_EQ(stated("Min\n inf + x\nBounds\n inf <= 4\n inf >= x\nEnd", "m.lp"),
              "min 1 inf + 1 x; inf [0, 4]; x [0, inf]");
    EXPECT_TRUE(is_refused("Min\n x + inf\nBounds\n inf >= x\nEnd", "m.lp", 2, "not finite"));
}

std::string mps_ending(std::string_view rest) {
    return fmt::format("NAME\nROWS\n N c\nCOLUMNS\n x c 1\n y c 1\n S1 c 1\n 1 c 1\n{}\nENDATA",
                       rest);
}

TEST(Keywords, TellASetFromItsMembers) {
    for (const char* sets : {" S1 SOS s1 1\n    s1 x 1\n    s1 y 2", " S1 S1\n S1 x 1\n S1 y 2",
                             " S1 y 1\n x 1\n y 2"}) {
        EXPECT_TRUE(
            stated(mps_ending(fmt::format("SOS\n{}", sets)), "m.mps").ends_with("SOS1 x y"));
    }
    EXPECT_TRUE(stated(mps_ending("SOS\n S1 1\n  x 1\n  S1 2\n S1 2\n  y 1\n  x 2"), "m.mps")
                    .ends_with("SOS1 x S1; SOS1 y x"));
    EXPECT_TRUE(
        is_refused(mps_ending("SOS\n S1 a\n x 1\n S1 2\n y 3"), "m.mps", 12, "or a member"));
    EXPECT_TRUE(is_refused(mps_ending("SOS\n S1 s1\n s1 x:1\n s1 y:2"), "m.mps", 10, "no members"));
    EXPECT_TRUE(is_refused(mps_ending("SOS\n S1 a\n b x 1"), "m.mps", 11, "current set"));
}

TEST(Keywords, HideNoCardOfAnMpsFile) {
    EXPECT_TRUE(is_refused(mps_ending("NAME c 1"), "m.mps", 9, "before ROWS"));
    EXPECT_TRUE(is_refused(mps_ending("BOUNDS\n BV x 1"), "m.mps", 10, "on \"x\" or on \"1\""));
    EXPECT_TRUE(stated(mps_ending("BOUNDS\n BV 1 1.0"), "m.mps").ends_with("int 1 [0, 1]"));
}

}  // namespace
}  // namespace rltasl::formats
