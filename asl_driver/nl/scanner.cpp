#include "asl_driver/nl/scanner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "support/user_error.hpp"

namespace rltasl::nl {
namespace {

constexpr std::string_view kCutShort = "the file ends too early; it may have been cut short";
constexpr std::size_t kLongestQuote = 30;

/// ASL drops the rest of a line, and says nothing.
constexpr std::size_t kLongestLine = 79;
constexpr std::string_view kLongLine =
    "the line has two readings, since ASL reads only its first 79 characters";

bool is_blank(char c) { return c == ' ' || c == '\t'; }
bool is_line_end(char c) { return c == '\n' || c == '\r'; }
bool ends_word(char c) { return is_blank(c) || is_line_end(c) || c == '#'; }

}  // namespace

Scanner::Scanner(std::string_view bytes, std::string file_name)
    : bytes_(bytes), rest_(bytes), file_name_(std::move(file_name)) {
    skip_empty_lines();
}

void Scanner::switch_to_binary(bool swap_bytes) {
    binary_ = true;
    binary_start_ = place();
    swap_bytes_ = swap_bytes;
}

bool Scanner::at_line_end() {
    while (!at_end() && is_blank(rest_.front())) rest_.remove_prefix(1);
    return at_end() || ends_word(rest_.front());
}

std::string_view Scanner::take(std::size_t count) {
    if (rest_.size() < count) fail(kCutShort);
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
}

std::string_view Scanner::rest_of_line() const {
    if (binary_) return {};
    return {rest_.begin(), std::find_if(rest_.begin(), rest_.end(), is_line_end)};
}

char Scanner::letter() { return take(1).front(); }

std::string_view Scanner::word() {
    if (binary_) return take(static_cast<std::size_t>(number<int>("a length")));
    if (at_line_end()) fail(at_end() ? kCutShort : "the line ends too early");
    return take(std::find_if(rest_.begin(), rest_.end(), ends_word) - rest_.begin());
}

std::string_view Scanner::seen_by_asl(std::string_view last_word) const {
    if (binary_) return last_word;
    const std::size_t column = place() - last_word.size() - line_start_;
    return last_word.substr(0, kLongestLine - std::min(column, kLongestLine));
}

std::string_view Scanner::name() {
    const std::string_view text = word();
    if (seen_by_asl(text) != text) fail(kLongLine);
    if (text.find('\0') != std::string_view::npos) fail("a name holds a zero byte");
    return text;
}

template <typename Number>
Number Scanner::number(std::string_view what) {
    if (binary_) {
        std::array<char, sizeof(Number)> raw{};
        take(raw.size()).copy(raw.data(), raw.size());
        if (swap_bytes_) std::reverse(raw.begin(), raw.end());
        return std::bit_cast<Number>(raw);
    }
    const std::string_view text = word();
    Number value = 0;
    const char* const first = text.data() + (text.front() == '+' ? 1 : 0);
    const auto [end, error] = std::from_chars(first, text.end(), value);
    if (error != std::errc{} || end != text.end()) {
        fail(fmt::format("\"{}\" is not {}", text.substr(0, kLongestQuote), what));
    }
    if (const std::string_view seen = seen_by_asl(text); seen.size() < text.size()) {
        Number cut = 0;
        if (seen.empty() || std::from_chars(first, seen.end(), cut).ec != std::errc{} ||
            cut != value) {
            fail(kLongLine);
        }
    }
    return value;
}

int Scanner::integer() { return number<std::int32_t>("a 32-bit integer"); }

int Scanner::short_integer() { return binary_ ? number<std::int16_t>("an integer") : integer(); }

double Scanner::real() {
    const auto value = number<double>("a number in double precision");
    if (std::isnan(value)) fail("a value is NaN; look for missing data in the model");
    return value;
}

double Scanner::finite_real() {
    const double value = real();
    if (std::isinf(value)) fail("a coefficient is infinite");
    return value;
}

int Scanner::index(int count, std::string_view what) {
    const int value = integer();
    if (value < 0 || value >= count) {
        fail(fmt::format("{} is {}, but the header allows only 0 to {}", what, value, count - 1));
    }
    return value;
}

void Scanner::end_line() {
    if (binary_) return;
    if (!at_line_end()) fail(fmt::format("\"{}\" is unexpected", word().substr(0, kLongestQuote)));
    skip_empty_lines();
}

void Scanner::skip_empty_lines() {
    while (at_line_end() && !at_end()) {
        while (!at_end() && !is_line_end(rest_.front())) rest_.remove_prefix(1);
        if (!at_end()) rest_.remove_prefix(1);
        line_start_ = place();
    }
}

void Scanner::fail_at(std::size_t place, std::string_view cause) const {
    std::size_t line = 1;
    for (std::size_t at = 0; at < place; ++at) {
        if (is_line_end(bytes_[at]) && bytes_.substr(at, 2) != "\r\n") ++line;
    }
    const std::string where =
        place >= binary_start_ ? fmt::format("byte {}", place) : fmt::format("line {}", line);
    throw UserError(UserError::Kind::kBadFile, fmt::format("{}, {}: {}", file_name_, where, cause));
}

}  // namespace rltasl::nl
