#include "options/resolve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "options/descriptors.hpp"
#include "options/presets.hpp"
#include "support/user_error.hpp"

namespace rltasl {
namespace {

void apply(const Setting& setting, Options& options) {
    std::string context;
    try {
        const OptionDescriptor& option = find_option(setting.name);
        context = fmt::format("{} ", option.name);
        option.field.set(options, setting.value);
    } catch (const UserError& error) {
        reject_setting(setting.source, context + error.what());
    }
}

Options applied(const Settings& settings, Options options = {}) {
    for (const Setting& setting : settings) apply(setting, options);
    return options;
}

const Setting* find_setting(const Settings& settings, std::string_view name) {
    const auto found = std::find_if(settings.begin(), settings.end(), [&](const Setting& setting) {
        return find_option(setting.name).name == name;
    });
    return found == settings.end() ? nullptr : &*found;
}

Settings read_options_file(const std::string& path) {
    constexpr std::streamsize kLargestFile = 1 << 20;
    std::ifstream file(path, std::ios::binary);
    std::string bytes(kLargestFile, '\0');
    file.read(bytes.data(), kLargestFile);
    if (file.gcount() == kLargestFile) reject_setting(path, "an options file must be under 1 MiB");
    if (!file.eof()) reject_setting(path, "cannot read this options file");
    bytes.resize(file.gcount());
    return settings_from_file(bytes, path);
}

}  // namespace

Options resolve_options(const Settings& given, const std::string& default_file) {
    std::string file = applied(given).option_file;
    std::error_code ignored;
    if (find_setting(given, "optionfile") == nullptr &&
        std::filesystem::exists(default_file, ignored)) {
        file = default_file;
    }
    Settings settings = file.empty() ? Settings{} : read_options_file(file);
    if (!applied(settings).option_file.empty()) {
        reject_setting(find_setting(settings, "optionfile")->source,
                       "an options file cannot name another");
    }
    settings.insert(settings.end(), given.begin(), given.end());

    Options options;
    if (applied(settings).preset == Preset::kTextbook) {
        options = applied(settings_from_file(kTextbookPreset, "the preset textbook"));
    }
    options = applied(settings, options);
    options.option_file = file;
    options.absolute_gap_is_given = find_setting(settings, "absgap") != nullptr;

    // Only the simplex bounder heeds these two, and an option that is named is never ignored.
    const bool concerns_simplex =
        options.auxiliary_bounds != AuxiliaryBounds::kAuto ||
        (find_setting(settings, "lpsolver") != nullptr && options.lp_solver != "auto");
    if (options.bounder == BounderChoice::kAuto && concerns_simplex) {
        options.bounder = BounderChoice::kSimplex;
    }
    return options;
}

Options parse_options(std::string_view text) {
    return resolve_options(settings_from_words(text, "the options"));
}

}  // namespace rltasl
