#include <gtest/gtest.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>

#include "lp/engines/engines.hpp"
#include "lp/engines/library.hpp"
#include "support/user_error.hpp"

namespace rltasl::lp {
namespace {

namespace fs = std::filesystem;

/// Gives each test a folder whose name is also a pattern, and undoes its changes to the
/// environment.
class Finding : public testing::Test {
  protected:
    void SetUp() override {
        std::string name = testing::TempDir() + "rltasl [lp]*-XXXXXX";
        folder_ = mkdtemp(name.data());
    }

    void TearDown() override {
        fs::remove_all(folder_);
        for (const auto& [name, value] : saved_) {
            value ? setenv(name.c_str(), value->c_str(), 1) : unsetenv(name.c_str());
        }
    }

    void set_variable(const char* name, const std::string& value) {
        const char* old = std::getenv(name);
        saved_.emplace(name, old == nullptr ? std::nullopt : std::optional<std::string>(old));
        setenv(name, value.c_str(), 1);
    }

    /// Writes a file that is no library, so that the error names the file that was chosen.
    [[nodiscard]] std::string plant(const std::string& relative) const {
        const fs::path file = folder_ / relative;
        fs::create_directories(file.parent_path());
        std::ofstream(file) << "text";
        return file;
    }

    fs::path folder_;

  private:
    std::map<std::string, std::optional<std::string>> saved_;
};

template <typename Action>
testing::AssertionResult is_refused_with(const std::string& part, const Action& action) {
    try {
        action();
    } catch (const UserError& error) {
        const std::string message = error.what();
        if (error.kind() == UserError::Kind::kBadOption &&
            message.find(part) != std::string::npos) {
            return testing::AssertionSuccess();
        }
        return testing::AssertionFailure() << message;
    }
    return testing::AssertionFailure() << "accepted";
}

void open_example() {
    const Library library({.engine = "Example",
                           .file = "librltasl-example*.so",
                           .home_variable = "EXAMPLE_HOME",
                           .folder_in_home = "lib",
                           .package = "example",
                           .folder_in_package = "example/lib"},
                          "");
}

testing::AssertionResult is_refused(const std::string& name, const std::string& library,
                                    const std::string& part) {
    return is_refused_with(part, [&] { std::ignore = find_engine(name, library); });
}

TEST_F(Finding, AnUnknownEngineGetsTheListOfEngines) {
    EXPECT_TRUE(is_refused("simplex", "", "clp, highs"));
}

TEST_F(Finding, ANamedLibraryIsNeverReplacedByAnother) {
    const std::string text = plant("notes.txt");
    for (const char* name : {"highs", "cplex", "xpress"}) {
        EXPECT_TRUE(is_refused(name, folder_ / "absent.so", "No such file"));
        EXPECT_TRUE(is_refused(name, text, text));
        EXPECT_TRUE(is_refused(name, folder_, "has no lib"));
    }
    EXPECT_TRUE(is_refused("clp", text, "takes no lplibrary"));
}

TEST_F(Finding, AnotherLibraryIsToldByItsFunctions) {
    EXPECT_TRUE(is_refused("highs", OTHER_LIBRARY, "has no function Highs_version"));
}

TEST_F(Finding, GlopNeedsAPythonThatAnswers) {
    EXPECT_TRUE(is_refused("glop", folder_ / "absent", "No such file"));
    EXPECT_TRUE(is_refused("glop", "false", "ended without an answer"));
    EXPECT_TRUE(is_refused("glop", "echo", "printed something else"));
}

TEST_F(Finding, AMissingLibraryGetsTheRemedy) {
    EXPECT_TRUE(is_refused_with("pip install example", open_example));
}

TEST_F(Finding, PrefersTheVendorsInstallationAndTheNewestVersion) {
    std::ignore = plant("env/bin/python3");
    set_variable("PATH", folder_ / "env/bin");
    const std::string pips =
        plant("env/lib/python3.12/site-packages/example/lib/librltasl-example.so");
    EXPECT_TRUE(is_refused_with(pips, open_example));

    set_variable("EXAMPLE_HOME", folder_ / "vendor");
    std::ignore = plant("vendor/lib/librltasl-example9.so");
    EXPECT_TRUE(is_refused_with(plant("vendor/lib/librltasl-example10.so"), open_example));
}

TEST_F(Finding, IgnoresRelativeFolders) {
    std::ignore = plant("librltasl-example.so");
    set_variable("LD_LIBRARY_PATH", fs::relative(folder_));
    EXPECT_TRUE(is_refused_with("was not found", open_example));
}

TEST_F(Finding, ABadLicenceIsNotReplacedByTheBundledOne) {
    try {
        std::ignore = find_engine("xpress");
    } catch (const UserError& error) {
        GTEST_SKIP() << error.what();
    }
    set_variable("XPAUTH_PATH", plant("xpauth.xpr"));
    EXPECT_TRUE(is_refused("xpress", "", "no valid licence"));
}

TEST_F(Finding, ListsEachEngineAsItWouldBeFound) {
    const std::vector<EngineStatus> statuses = list_engines();
    EXPECT_EQ(statuses.at(0).name, "clp");
    for (const auto& [name, available, detail] : statuses) {
        std::printf("%s: %s\n", name.c_str(), detail.c_str());
        EXPECT_EQ(detail.find('\n'), std::string::npos);
        EXPECT_EQ(static_cast<bool>(is_refused(name, "", detail)), !available);
    }
}

}  // namespace
}  // namespace rltasl::lp
