#include <gtest/gtest.h>

#include <fstream>
#include <future>
#include <nlohmann/json.hpp>
#include <sstream>

#include "report/heartbeat.hpp"
#include "report/json_report.hpp"
#include "report/log.hpp"
#include "report/printable.hpp"

namespace rltasl {
namespace {

Result ended(Status status, bool with_point) {
    Result result;
    result.status = status;
    result.bound = -5;
    result.nodes = 7;
    if (with_point) {
        result.point = Point(1);
        result.objective = -4;
    }
    return result;
}

TEST(Outcome, CodeTellsWhetherALimitLeftAPoint) {
    const std::vector<std::tuple<Status, int, int>> codes{
        {Status::kInterrupted, 401, 471},     {Status::kTimeLimit, 402, 472},
        {Status::kNodeLimit, 404, 474},       {Status::kMissingBounds, 405, 475},
        {Status::kWorkLimit, 403, 473},       {Status::kMemoryLimit, 410, 480},
        {Status::kNumericalFailure, 420, 550}};
    for (const auto& [status, with, without] : codes) {
        EXPECT_EQ(outcome_of(ended(status, true)).code.number, with);
        EXPECT_EQ(outcome_of(ended(status, false)).code.number, without);
    }
    EXPECT_EQ(outcome_of(ended(Status::kInfeasibleOrUnbounded, false)).code.number, 450);
}

TEST(Heartbeat, RepeatsTheLastProgressAtALaterTimeAndWithoutItsSource) {
    std::promise<Progress> repeated;
    bool is_first = true;
    Heartbeat heartbeat(
        [&](const Progress& now) {
            if (now.nodes > 0 && now.found_by.empty() && std::exchange(is_first, false))
                repeated.set_value(now);
        },
        0.01);
    heartbeat.report({.found_by = "dive", .nodes = 7, .bound = -3, .seconds = 5});
    const Progress again = repeated.get_future().get();
    EXPECT_EQ(again.nodes, 7);
    EXPECT_EQ(again.bound, -3);
    EXPECT_GT(again.seconds, 5);
}

TEST(Outcome, MessageHasTheWordsThatJumpLooksFor) {
    EXPECT_EQ(outcome_of(ended(Status::kTimeLimit, true)).message,
              "Stopped at the time limit, feasible solution: objective -4, bound -5, gap 25%, "
              "7 nodes, 0.00s");
}

TEST(Outcome, AnOptimumShowsTheGapThatHasClosed) {
    Result result = ended(Status::kOptimal, true);
    result.objective = 2e-9;
    result.bound = 0;
    EXPECT_EQ(outcome_of(result).message,
              "Optimal: objective 2e-09, bound 0, absolute gap 2e-09, 7 nodes, 0.00s");
    Options options;
    options.relative_gap = 0.3;
    EXPECT_NE(outcome_of(ended(Status::kOptimal, true), options).message.find(" gap 25%"),
              std::string::npos);
}

TEST(Outcome, GapIsOverTheObjective) {
    EXPECT_EQ(relative_gap(2, 3), 0.5);
    EXPECT_EQ(relative_gap(0, 0), 0.0);
    EXPECT_EQ(relative_gap(0, -1), std::nullopt);
    EXPECT_EQ(relative_gap(std::nullopt, 1), std::nullopt);
}

TEST(Outcome, EveryCodeIsInTheManual) {
    std::stringstream page;
    page << std::ifstream(RLTASL_SOURCE_DIR "/docs/results.md").rdbuf();
    for (const ResultCode& code : result_codes()) {
        EXPECT_NE(page.str().find(std::to_string(code.number)), std::string::npos) << code.number;
        EXPECT_NE(page.str().find(code.status), std::string::npos) << code.status;
    }
}

TEST(Printable, KeepsLettersAndEscapesTheRest) {
    EXPECT_EQ(printable("débit[水] {}"), "débit[水] {}");
    EXPECT_EQ(printable("a\n\x1B[2J\xC2\x9B"), "a\\x0A\\x1B[2J\\xC2\\x9B");
    EXPECT_EQ(printable("caf\xE9 \xE6\xB0"), "caf\\xE9 \\xE6\\xB0");
}

TEST(JsonReport, HasNullWhereThereIsNoValue) {
    Result result = ended(Status::kNodeLimit, false);
    result.hints = {"Bound \"x\xFF\"."};
    Options options;
    options.node_limit = 7;
    const auto report = nlohmann::json::parse(json_report(outcome_of(result), options));
    EXPECT_EQ(report.at("format"), 1);
    EXPECT_EQ(report.at("status"), "node_limit");
    EXPECT_EQ(report.at("solve_result_num"), 474);
    EXPECT_EQ(report.at("bound"), -5);
    EXPECT_TRUE(report.at("objective").is_null());
    EXPECT_TRUE(report.at("gap").is_null());
    EXPECT_EQ(report.at("hints").at(0), "Bound \"x\\xFF\".");
    EXPECT_EQ(report.at("options").at("nodelim"), 7);
    EXPECT_EQ(report.at("options").at("obbt"), "on");
    EXPECT_TRUE(report.at("options").at("timelim").is_null());
}

TEST(Log, HasFixedColumns) {
    std::ostringstream out;
    Log log(out);
    log.progress({"", 1, 2, -18.9, std::nullopt, 0});
    log.progress({"local", 370, 121, -2.04e12, -2e12, 1.44});
    log.progress({"", 371, 0, -100, 1, 2});
    EXPECT_EQ(
        out.str().substr(out.str().find("Found by")),
        "Found by            Nodes     Open |          Bound           Best      Gap |    Time\n"
        "                        1        2 |     -18.900000              -        - |    0.0s\n"
        "local optimiser       370      121 |  -2.040000e+12  -2.000000e+12    2.00% |    1.4s\n"
        "                      371        0 |    -100.000000       1.000000    >999% |    2.0s\n");
}

TEST(Log, CutsALongPointShort) {
    std::ostringstream out;
    const std::vector<std::string> names{"x\t", "y", "z"};
    Log(out).point(names, Point(3, 0.5), 1);
    EXPECT_EQ(out.str(), "  x\\x09 = 0.5\n  and 2 more; wantsol=3 prints them all\n");
}

}  // namespace
}  // namespace rltasl
