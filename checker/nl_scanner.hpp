#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <string_view>

#include "checker/refusal.hpp"

namespace rltasl::check {

/// The words and numbers of a .nl file. In the binary form, lines have no ends.
class NlScanner {
  public:
    explicit NlScanner(std::string_view bytes) : bytes_(bytes), rest_(bytes) {
        if (rest_.starts_with("\xEF\xBB\xBF")) take(3);  // A byte-order mark.
        skip_empty_lines();
    }

    void switch_to_binary(bool swaps_bytes) {
        is_binary_ = true;
        swaps_bytes_ = swaps_bytes;
    }
    [[nodiscard]] bool is_binary() const { return is_binary_; }
    [[nodiscard]] std::size_t bytes_left() const { return rest_.size(); }
    [[nodiscard]] std::string place() const {
        const std::string_view read = bytes_.substr(0, bytes_.size() - rest_.size());
        return is_binary_ ? text("byte ", read.size())
                          : text("line ", std::count(read.begin(), read.end(), '\n') + 1);
    }

    char letter() { return take(1).front(); }

    std::string_view word() {
        if (is_binary_) return take(number<std::uint32_t>());
        if (at_line_end()) unreadable("the line ends too early; the file may have been cut short");
        return take(std::find_if(rest_.begin(), rest_.end(), ends_word) - rest_.begin());
    }

    template <typename Value = std::int32_t>
    Value number() {
        if (is_binary_) {
            std::array<char, sizeof(Value)> raw{};
            take(raw.size()).copy(raw.data(), raw.size());
            if (swaps_bytes_) std::reverse(raw.begin(), raw.end());
            return std::bit_cast<Value>(raw);
        }
        const std::string_view digits = word();
        Value value = 0;
        const auto [end, error] =
            std::from_chars(digits.data() + (digits[0] == '+' ? 1 : 0), digits.end(), value);
        if (error != std::errc{} || end != digits.end()) {
            unreadable("\"", escaped(digits.substr(0, 30)), "\" is not a number that fits here");
        }
        return value;
    }

    double real() {
        const auto value = number<double>();
        if (std::isnan(value)) unreadable("a value is NaN");
        return value;
    }

    double coefficient() {
        const double value = real();
        if (std::isinf(value)) unreadable("a coefficient is infinite");
        return value;
    }

    int index(std::size_t count) {
        const int value = number();
        if (value < 0 || static_cast<std::size_t>(value) >= count) {
            unreadable("the index or count ", value, " is out of range");
        }
        return value;
    }

    bool at_line_end() {
        while (rest_.starts_with(' ') || rest_.starts_with('\t')) take(1);
        return rest_.empty() || ends_word(rest_[0]);
    }

    void end_line() {
        if (is_binary_) return;
        if (!at_line_end()) unreadable("\"", escaped(word().substr(0, 30)), "\" is unexpected");
        skip_empty_lines();
    }

  private:
    static bool ends_word(char c) {
        return c == ' ' || c == '\t' || c == '\n' || c == '\r' || c == '#';
    }

    std::string_view take(std::size_t count) {
        if (rest_.size() < count) unreadable("the file ends too early; it may have been cut short");
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(count);
        return taken;
    }

    void skip_empty_lines() {
        while (at_line_end() && !rest_.empty()) {
            for (char c = 0; c != '\n' && c != '\r' && !rest_.empty();) c = letter();
        }
    }

    std::string_view bytes_;
    std::string_view rest_;
    bool is_binary_ = false;
    bool swaps_bytes_ = false;
};

}  // namespace rltasl::check
