#include "study/learning/learned_model.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "support/user_error.hpp"

namespace rltasl::study {
namespace {

/// The prediction for a model of two continuous variables, from a file that holds `text`.
std::optional<Prediction> predict_from(const std::string& text, const Options& options = {}) {
    const std::string path =
        testing::TempDir() + testing::UnitTest::GetInstance()->current_test_info()->name();
    std::ofstream(path) << text;
    Model model;
    model.add_continuous(0, 0.1);
    model.add_continuous(0, 0.1);
    const auto prediction = predict_pace(path, model, options);
    std::filesystem::remove(path);
    return prediction;
}

std::string file_with(const std::string& loose, const std::string& tight) {
    return R"({"format": 1, "selectors": [{"engine": "clp", "tightening": true, "integers": false,
               "quantile": 0.25, "tie": "tight", "loose": )" +
           loose + R"(, "tight": )" + tight + "}]}";
}

Prediction predict_with(const std::string& loose, const std::string& tight) {
    return predict_from(file_with(loose, tight)).value_or(Prediction{});
}

TEST(LearnedModel, TakesAQuantileOverTheTrees) {
    const Prediction prediction =
        predict_with(R"([1, ["variables", 2, 0.5, 0], ["variables", 1.5, 0, 0.75]])", "[0.5]");
    EXPECT_EQ(prediction.loose, 0.625);  // Halfway from the first to the second of 0.5, 0.75, 1.
    EXPECT_EQ(prediction.tight, 0.5);
    EXPECT_EQ(prediction.choice, AuxiliaryBounds::kLoose);
}

TEST(LearnedModel, ComparesInSinglePrecision) {
    // The float nearest to 0.1 is above it.
    EXPECT_EQ(predict_with(R"([["range_mean", 0.1, 0.25, 0.75]])", "[1]").loose, 0.75);
}

TEST(LearnedModel, BreaksATieAsTheFileSays) {
    EXPECT_EQ(predict_with("[1]", "[1]").choice, AuxiliaryBounds::kTight);
}

TEST(LearnedModel, IsSilentOnOtherSettings) {
    Options other_engine;
    other_engine.lp_solver = "highs";
    EXPECT_FALSE(predict_from(file_with("[1]", "[1]"), other_engine));
    Options no_tightening;
    no_tightening.obbt = no_tightening.fbbt = false;
    EXPECT_FALSE(predict_from(file_with("[1]", "[1]"), no_tightening));
}

TEST(LearnedModel, RefusesAnUnusableFile) {
    EXPECT_THROW(predict_from(""), UserError);
    EXPECT_THROW(predict_from(R"({"format": 2, "selectors": []})"), UserError);
    EXPECT_THROW(predict_with("[]", "[1]"), UserError);
    EXPECT_THROW(predict_with(R"([["colour", 1, 0, 1]])", "[1]"), UserError);
    EXPECT_THROW(predict_with(R"([["variables", 1]])", "[1]"), UserError);
    EXPECT_THROW((void)predict_pace(testing::TempDir() + "absent.json", {}, {}), UserError);
}

}  // namespace
}  // namespace rltasl::study
