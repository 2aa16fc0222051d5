#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "options/descriptors.hpp"
#include "options/listing.hpp"
#include "options/resolve.hpp"
#include "support/user_error.hpp"

namespace rltasl {
namespace {

template <typename Action>
std::string complaint(Action action) {
    try {
        static_cast<void>(action());
    } catch (const UserError& error) {
        EXPECT_EQ(error.kind(), UserError::Kind::kBadOption);
        return error.what();
    }
    return "accepted";
}

std::string complaint_about(std::string_view text) {
    return complaint([&] { return parse_options(text); });
}

Options from_file(std::string_view bytes) {
    return resolve_options(settings_from_file(bytes, "my.opt"));
}

Options from_arguments(const std::vector<std::string>& arguments) {
    return resolve_options(settings_from_arguments(arguments));
}

std::string contents(const std::string& path) {
    std::stringstream text;
    text << std::ifstream(path).rdbuf();
    return text.str();
}

TEST(Options, AreTheDefaultsWhenNoneIsNamed) { EXPECT_EQ(changed_options(parse_options("")), ""); }

TEST(Options, TextbookPresetIsThePlainAlgorithm) {
    EXPECT_EQ(changed_options(parse_options("preset=textbook")),
              "preset=textbook relgap=0.001 absgap=0.001 bounder=simplex coordinates=original "
              "lazyfactors=off warmstart=off cuts=off lpsolver=clp lpmethod=dual presolve=off "
              "integers=milp "
              "nodeselect=bestbound branching=violation threads=1");
}

TEST(Options, ChoicesReachTheirEnumerators) {
    const Options options = parse_options(
        "bounder=firstorder auxbounds=tight boundfactors=full integers=tree coordinates=original "
        "nodeselect=bestbound branching=violation lpsolver=HiGHS");
    EXPECT_EQ(options.bounder, BounderChoice::kFirstOrder);
    EXPECT_EQ(options.auxiliary_bounds, AuxiliaryBounds::kTight);
    EXPECT_EQ(options.bound_factors, BoundFactors::kFull);
    EXPECT_EQ(options.integers, IntegerHandling::kTree);
    EXPECT_EQ(options.coordinates, Coordinates::kOriginal);
    EXPECT_EQ(options.node_selection, NodeSelection::kBestBound);
    EXPECT_EQ(options.branching, BranchingRule::kViolation);
    EXPECT_EQ(options.lp_solver, "highs");
}

TEST(Options, LastValueWinsAndThePresetAlwaysComesFirst) {
    EXPECT_EQ(parse_options("relgap=0.1 mipgap=0.2 preset=textbook").relative_gap, 0.2);
    EXPECT_TRUE(parse_options("preset=textbook preset=default").cuts);
}

TEST(Options, FileLiesBetweenThePresetAndWhatIsGiven) {
    const std::string path = testing::TempDir() + "rltasl precedence.opt";
    std::ofstream(path) << "relgap 0.5\nabsgap 0.5\npreset textbook\n";
    const Options options = resolve_options(settings_from_words("absgap=0.25", "here"), path);
    EXPECT_EQ(options.threads, 1);
    EXPECT_EQ(options.relative_gap, 0.5);
    EXPECT_EQ(options.absolute_gap, 0.25);
    EXPECT_EQ(options.option_file, path);
    EXPECT_EQ(resolve_options(settings_from_words("optionfile=''", "here"), path).threads, 0);
    std::filesystem::remove(path);
    EXPECT_EQ(resolve_options({}, path).option_file, "");
    EXPECT_EQ(complaint_about("optionfile=\"" + path + '"'),
              path + ": cannot read this options file");
}

TEST(Options, NamingASimplexOptionSelectsSimplex) {
    EXPECT_EQ(parse_options("auxbounds=loose").bounder, BounderChoice::kSimplex);
    EXPECT_EQ(parse_options("lpsolver=auto").bounder, BounderChoice::kAuto);
    EXPECT_EQ(parse_options("preset=textbook").lp_solver, "clp");
    EXPECT_EQ(parse_options("lpsolver=clp").bounder, BounderChoice::kSimplex);
    EXPECT_EQ(parse_options("auxbounds=auto").bounder, BounderChoice::kAuto);
    EXPECT_EQ(parse_options("lpsolver=clp bounder=firstorder").bounder, BounderChoice::kFirstOrder);
}

TEST(Options, TakeValuesAsCallersWriteThem) {
    EXPECT_EQ(
        changed_options(parse_options(
            " OBBT=False nodelim = 1e3 threads 2.0\nlim:time='+1.5' outlev=False report=\"a b\"")),
        "timelim=1.5 nodelim=1000 obbt=off threads=2 outlev=0 report=a b");
    EXPECT_EQ(changed_options(parse_options("timelim=1 timelim=inf nodelim=1 nodelim=None")), "");
    EXPECT_EQ(changed_options(parse_options("nodelim=9223372036854775807")), "");
}

TEST(Options, AnArgumentIsOneSettingWhateverItHolds) {
    EXPECT_EQ(from_arguments({"report=my run #2=b.json"}).report, "my run #2=b.json");
    EXPECT_EQ(changed_options(from_arguments({"timelim", "5", "seed", "=", "3", "cuts=no"})),
              "timelim=5 cuts=off seed=3");
    EXPECT_EQ(complaint([] {
                  return from_arguments({"timelim=", "seed=1"});
              }),
              "the command line: \"timelim\" has no value; write name=value");
}

TEST(OptionsFile, ReadsTheSameHoweverItWasSaved) {
    const std::u16string wide = u"\uFEFF# été\r\nTimeLim\t= 5\r\n\r\nreport é.json # here";
    std::string little;
    std::string big;
    for (const char16_t unit : wide) {
        little += {static_cast<char>(unit % 256), static_cast<char>(unit / 256)};
        big += {static_cast<char>(unit / 256), static_cast<char>(unit % 256)};
    }
    const std::vector<std::string> files{"timelim 5\nreport é.json\n",
                                         "\xEF\xBB\xBFtimelim=5\rformat 1\rreport 'é.json' #",
                                         little,
                                         big,
                                         little.substr(2),
                                         big.substr(2)};
    for (const std::string& file : files) {
        EXPECT_EQ(changed_options(from_file(file)), "timelim=5 report=é.json");
    }
}

TEST(OptionsFile, TakesANoBreakSpaceForABlankButNotInsideAValue) {
    for (const std::string_view blank : {"\u00A0", "\u202F", "\xA0"}) {
        std::string file;
        for (const char* word : {"timelim", "=", "5", "\n", "\nseed", "2", "# Why not.\n"})
            file.append(blank).append(word);
        EXPECT_EQ(changed_options(from_file(file)), "timelim=5 seed=2");
    }
    EXPECT_EQ(from_file("report a\u00A0voilà").report, "a\u00A0voilà");
}

TEST(Options, TakeTheNamesOfOtherAmplSolvers) {
    EXPECT_EQ(changed_options(parse_options("mip:gap=0.5 timelimit=3 version lim:nodes=4 "
                                            "tech:threads=2 alg:cutoff=-1.5 alg:iisfind=1")),
              "relgap=0.5 timelim=3 nodelim=4 cutoff=-1.5 threads=2 version=on iis=on");
    EXPECT_EQ(changed_options(from_arguments({"version", "seed", "3"})), "seed=3 version=on");
    EXPECT_EQ(changed_options(parse_options("version=0 cutoff=0 cutoff=-inf objstop=None")), "");
}

TEST(Options, HaveNoNameTwice) {
    for (const OptionDescriptor& option : option_descriptors()) {
        EXPECT_EQ(&find_option(option.name), &option);
        for (const std::string_view alias : option.aliases) EXPECT_EQ(&find_option(alias), &option);
    }
}

TEST(OptionsFile, MistakesNameTheLine) {
    EXPECT_EQ(complaint([] { return from_file("# gaps\r\n\r\nrelgpa 0.1"); }),
              "my.opt, line 3: unknown option \"relgpa\"; did you mean relgap?");
    EXPECT_EQ(complaint([] { return from_file("format 2"); }),
              "my.opt, line 1: this version reads options files of format 1 only");
}

TEST(Options, MistakesNameTheCause) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"relgap=0,01", "decimal point"},     {"relgap=2", "above the largest value, 1"},
        {"timelim=-1", "below the smallest"}, {"timelim=nan", "is not a number"},
        {"timelim=5s", "is not a number"},    {"nodelim=1.5", "not a whole number"},
        {"obbt=maybe", "neither on nor off"}, {"auxbounds=lose", "did you mean loose?"},
        {"zzzzzz=1", "rltasl -= lists"},      {"report='a", "is not closed"},
        {"timelim", "has no value"},          {"=1", "unknown option"}};
    for (const auto& [text, cause] : cases) {
        EXPECT_NE(complaint_about(text).find(cause), std::string::npos) << complaint_about(text);
    }
}

TEST(OptionsPage, IsCurrent) {
    const std::string path = RLTASL_SOURCE_DIR "/docs/options.md";
    const std::string page = contents(path);
    const std::string current = page.substr(0, page.find("| Name |")) + options_as_markdown();
    if (std::getenv("RLTASL_UPDATE_DOCS") != nullptr) std::ofstream(path) << current;
    EXPECT_EQ(contents(path), current) << "Run this test with RLTASL_UPDATE_DOCS=1.";
}

}  // namespace
}  // namespace rltasl
