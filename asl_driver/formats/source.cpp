#include "asl_driver/formats/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "expression/limits.hpp"
#include "options/text.hpp"

namespace rltasl::formats {
namespace {

std::string_view take_line(std::string_view& text) {
    const auto is_end = [](char c) { return c == '\n' || c == '\r'; };
    const std::string_view line(text.begin(), std::ranges::find_if(text, is_end));
    text.remove_prefix(line.size());
    if (text.starts_with('\r')) text.remove_prefix(1);
    if (text.starts_with('\n')) text.remove_prefix(1);
    return line;
}

std::size_t shared_indent(std::string_view text) {
    std::size_t indent = std::string_view::npos;
    while (!text.empty() && indent > 0) {
        indent = std::min(indent, take_line(text).find_first_not_of(" \t"));
    }
    return indent;
}

Writer writer_of(std::string_view text) {
    using enum Writer;
    constexpr auto kSignatures =
        std::to_array<std::pair<std::string_view, Writer>>({{"encoding=iso", kCplex},
                                                            {"for model browsing", kGurobi},
                                                            {"written by highs", kHighs},
                                                            {"source pyomo", kPyomo},
                                                            {"pyomo mps writer", kPyomo},
                                                            {"scip statistics", kScip}});
    // Gurobi signs after the model's name, and a person may have added a heading.
    for (text = trim(text); text.starts_with('\\') || text.starts_with('*'); text = trim(text)) {
        std::string comment = lower_case(take_line(text));
        std::ranges::replace(comment, '\t', ' ');
        for (const auto& [signature, writer] : kSignatures) {
            if (comment.find(signature) != std::string::npos) return writer;
        }
    }
    return kUnknown;
}

}  // namespace

std::string plain_text(std::string_view bytes) {
    constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
    constexpr char kDosEndOfFile = '\x1A';
    std::string text = decode_text(bytes);
    if (text.ends_with(kDosEndOfFile)) text.pop_back();
    std::size_t size = 0;
    for (std::string_view rest = text; !rest.empty(); ++size) {
        const bool is_no_break = rest.starts_with(kNoBreakSpace);
        text[size] = is_no_break || rest[0] == '\f' ? ' ' : rest[0];
        rest.remove_prefix(is_no_break ? kNoBreakSpace.size() : 1);
    }
    text.resize(size);
    return text;
}

Source::Source(std::string_view text, std::string_view file_name)
    : rest_(text), file_name_(file_name), margin_(shared_indent(text)), writer_(writer_of(text)) {
    text = trim(text);
    first_line_ = take_line(text);
}

bool Source::next_line() {
    const auto is_control = [](unsigned char c) { return c < ' ' && c != '\t'; };
    while (!rest_.empty()) {
        line_ = take_line(rest_);
        ++line_number_;
        if (std::ranges::all_of(line_, is_blank)) continue;
        if (std::ranges::any_of(line_, is_control)) fail("a control character: this is not text");
        line_.remove_prefix(margin_);
        return true;
    }
    line_ = {};
    return false;
}

double Source::number(std::string_view word) const {
    const std::optional<double> value = to_number(word);
    if (!value) fail(in_quotes(word) + " is not a number in double precision");
    return *value;
}

double Source::coefficient(std::string_view word) const {
    const double value = number(word);
    if (std::isinf(value)) fail(in_quotes(word) + " is not finite");
    return value;
}

void Source::check_count(std::size_t count, std::string_view what) const {
    if (count > limits::kDeclaredSize) {
        fail_as_unsupported(
            fmt::format("there are more {} than the limit of {}", what, limits::kDeclaredSize));
    }
}

void Source::fail_at(int line_number, std::string_view cause, UserError::Kind kind) const {
    throw UserError(kind,
                    fmt::format("{}, line {}: {}", file_name_, std::max(line_number, 1), cause));
}

void Source::fail_as_cut(std::string_view missing) const {
    fail(fmt::format("the file ends before {}; it may have been cut short", missing));
}

void Source::fail_as_unsupported(std::string_view cause) const {
    fail_at(line_number_, cause, UserError::Kind::kUnsupportedModel);
}

std::string_view take_word(std::string_view& text) {
    const auto* const start = std::find_if_not(text.begin(), text.end(), is_blank);
    const auto* const end = std::find_if(start, text.end(), is_blank);
    text = {end, text.end()};
    return {start, end};
}

void split_words(std::string_view text, std::size_t most, std::vector<std::string_view>& words) {
    words.clear();
    while (words.size() < most) {
        const std::string_view word = take_word(text);
        if (word.empty()) return;
        words.push_back(word);
    }
}

bool spells(std::string_view word, std::string_view keyword) {
    return word.size() == keyword.size() && lower_case(word) == keyword;
}

std::optional<double> to_number(std::string_view word) {
    if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
    std::string respelt;
    if (const std::size_t fortran = word.find_first_of("dD"); fortran != std::string::npos) {
        respelt = word;
        respelt[fortran] = 'e';
        word = respelt;
    }
    double value = 0;
    const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
    if (error == std::errc::invalid_argument || end != word.end() || std::isnan(value)) return {};
    if (error == std::errc{}) return value;
    value = std::strtod(std::string(word).c_str(), nullptr);  // It tells overflow from underflow.
    return value == 0 ? std::nullopt : std::optional(value);
}

std::string in_quotes(std::string_view word) {
    constexpr std::size_t kLongest = 60;
    return fmt::format("\"{}{}\"", word.substr(0, kLongest), word.size() > kLongest ? "..." : "");
}

}  // namespace rltasl::formats
