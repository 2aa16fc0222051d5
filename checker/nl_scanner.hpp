// The items of a .nl file, in its text form or its binary one.
#pragma once

#include <bit>
#include <climits>

#include "checker/algebra.hpp"

namespace rltasl::check {

/// Drops a byte-order mark, and reads UTF-16. Only a comment needs more than ASCII.
inline std::string decoded(std::string bytes) {
    const bool is_big = bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0);
    const bool is_little = bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == 0);
    if (!is_big && !is_little)
        return std::move(bytes.erase(0, bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0));
    std::string ascii;
    const std::size_t low = is_big ? 1 : 0;
    for (std::size_t at = bytes[low] == '\xFF' ? 2 : 0; at + 1 < bytes.size(); at += 2)
        ascii += bytes[at + 1 - low] == 0 ? bytes[at + low] : '?';
    return ascii;
}

class NlScanner {
  public:
    explicit NlScanner(std::string_view bytes) : bytes_(bytes), rest_(bytes) {}

    std::size_t place() const { return bytes_.size() - rest_.size(); }
    std::size_t bytes_left() const { return rest_.size(); }
    bool is_binary() const { return place() >= binary_start_; }

    void switch_to_binary(bool swaps_bytes) {
        binary_start_ = place();
        swaps_bytes_ = swaps_bytes;
    }

    /// Refuses the file, and has `where` name an earlier place.
    [[noreturn]] void refuse_at(std::size_t place, const auto&... parts) {
        rest_ = bytes_.substr(place);
        unreadable(parts...);
    }

    std::string where() const {
        if (is_binary()) return text("byte ", place());
        std::size_t line = 1;
        for (std::size_t at = 0; at < place(); ++at) {
            if (bytes_[at] == '\n' || (bytes_[at] == '\r' && bytes_.substr(at, 2) != "\r\n"))
                ++line;
        }
        return text("line ", line);
    }

    std::string_view take(std::size_t count) {
        if (rest_.size() < count) unreadable("the file ends too early; it may have been cut short");
        rest_.remove_prefix(count);
        return {rest_.data() - count, count};
    }

    std::string_view rest_of_line() const {
        return is_binary() ? "" : rest_.substr(0, rest_.find_first_of("\r\n"));
    }

    bool at_line_end() {
        while (rest_.starts_with(' ') || rest_.starts_with('\t')) take(1);
        return rest_.empty() || rest_[0] == '\n' || rest_[0] == '\r' || rest_[0] == '#';
    }

    /// Also passes comments and empty lines. In the binary form, lines have no ends.
    void end_line() {
        if (is_binary()) return;
        if (!at_line_end()) unreadable('"', escaped(word().substr(0, 30)), "\" is unexpected");
        while (at_line_end() && !rest_.empty()) {
            take(std::max<std::size_t>(rest_of_line().size(), 1));
            line_start_ = place();
        }
    }

    std::string_view name() {
        const std::string_view whole = word();
        if (seen_by_asl(whole) != whole) unreadable(kLongLine);
        if (whole.find('\0') != std::string_view::npos) unreadable("a name holds a zero byte");
        return whole;
    }

    template <typename Value = std::int32_t>
    Value number() {
        if (is_binary()) {
            std::array<char, sizeof(Value)> raw{};
            take(raw.size()).copy(raw.data(), raw.size());
            if (swaps_bytes_) std::reverse(raw.begin(), raw.end());
            return std::bit_cast<Value>(raw);
        }
        const std::string_view digits = word();
        const char* const first = digits.data() + (digits[0] == '+' ? 1 : 0);
        Value value = 0;
        const auto [end, error] = std::from_chars(first, digits.end(), value);
        if (error != std::errc{} || end != digits.end())
            unreadable('"', escaped(digits.substr(0, 30)), "\" is not a number that fits here");
        const std::string_view seen = seen_by_asl(digits);
        if (seen.size() == digits.size()) return value;
        Value cut = 0;
        if (seen.empty() || std::from_chars(first, seen.end(), cut).ec != std::errc{} ||
            cut != value)
            unreadable(kLongLine);
        return value;
    }

    /// It may be infinite only with the sign of `side`.
    double real(int side = 0) {
        const auto value = number<double>();
        if (std::isfinite(value) || (side != 0 && value == side * HUGE_VAL)) return value;
        unreadable("the value ", value, " is not allowed here");
    }

    int index(std::size_t count = INT_MAX) {
        const int value = number();
        if (value >= 0 && static_cast<std::size_t>(value) < count) return value;
        unreadable("the index or count ", value, " is out of range");
    }

  private:
    static constexpr std::size_t kLongestLine = 79;
    static constexpr const char* kLongLine =
        "the line has two readings, since ASL reads only its first 79 characters";

    std::string_view word() {
        if (is_binary()) return take(number<std::uint32_t>());
        if (at_line_end()) unreadable("the line ends too early; the file may have been cut short");
        return take(std::min(rest_.find_first_of(" \t\r\n#"), rest_.size()));
    }

    std::string_view seen_by_asl(std::string_view last_word) const {
        if (is_binary()) return last_word;
        const std::size_t column = place() - last_word.size() - line_start_;
        return last_word.substr(0, kLongestLine - std::min(column, kLongestLine));
    }

    std::string_view bytes_, rest_;
    std::size_t line_start_ = 0;
    std::size_t binary_start_ = std::string_view::npos;
    bool swaps_bytes_ = false;
};

}  // namespace rltasl::check
