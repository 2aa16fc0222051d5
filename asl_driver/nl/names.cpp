#include "asl_driver/nl/names.hpp"

#include <fmt/format.h>

#include <system_error>

#include "asl_driver/files.hpp"
#include "options/text.hpp"

namespace rltasl::nl {
namespace {

/// The file's lines if it has `count` of them, and otherwise none.
std::vector<std::string> read_lines(const std::string& path, int count) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored)) return {};
    try {
        const std::string text = decode_text(read_file(path));
        const std::vector<std::string_view> lines = split_lines(trim(text));
        if (std::ssize(lines) == count) return {lines.begin(), lines.end()};
    } catch (const std::system_error&) {
        return {};  // Names are a nicety, and no reason to stop.
    }
    return {};
}

std::vector<std::string> generic_names(std::string_view stem, int count) {
    std::vector<std::string> names;
    names.reserve(count);
    for (int i = 1; i <= count; ++i) names.push_back(fmt::format("{}[{}]", stem, i));
    return names;
}

}  // namespace

Names read_names(const std::string& stub, const Header& header) {
    Names names;
    names.variables = read_lines(stub + ".col", header.variables);
    if (names.variables.empty()) names.variables = generic_names("_svar", header.variables);

    names.rows = read_lines(stub + ".row", header.rows + header.logical_rows + header.objectives);
    if (names.rows.empty()) {
        names.rows = generic_names("_scon", header.rows);
        names.logical_rows = generic_names("_slogcon", header.logical_rows);
        names.objectives = generic_names("_sobj", header.objectives);
    } else {
        names.logical_rows.assign(names.rows.begin() + header.rows,
                                  names.rows.end() - header.objectives);
        names.objectives.assign(names.rows.end() - header.objectives, names.rows.end());
        names.rows.resize(header.rows);
    }
    return names;
}

}  // namespace rltasl::nl
