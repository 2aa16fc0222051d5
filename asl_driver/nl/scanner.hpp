#pragma once

#include <string>
#include <string_view>

namespace rltasl::nl {

/// Reads the items of a .nl file, as text or binary. Each reader throws UserError, with the place,
/// if the item is not there, or if ASL would take another value for it. In text, an item must be on
/// the current line.
class Scanner {
  public:
    /// `bytes` must outlive the scanner, which starts by reading text.
    Scanner(std::string_view bytes, std::string file_name);

    void switch_to_binary(bool swap_bytes);

    [[nodiscard]] bool at_end() const { return rest_.empty(); }
    [[nodiscard]] bool at_line_end();
    [[nodiscard]] std::size_t bytes_left() const { return rest_.size(); }

    /// The number of bytes read, for a later `fail_at`.
    [[nodiscard]] std::size_t place() const { return bytes_.size() - rest_.size(); }

    /// What is left of the line, with any blanks and comment. In binary it is empty.
    [[nodiscard]] std::string_view rest_of_line() const;

    char letter();
    int integer();
    int short_integer();
    double real();  ///< May be infinite, but is not NaN.
    double finite_real();
    std::string_view word();

    /// A word that ASL must see whole.
    std::string_view name();

    /// An integer from 0 to below `count`. `what` names it in the message.
    int index(int count, std::string_view what);

    /// Moves to the next line that holds an item. Only a comment may be left on this one.
    void end_line();

    [[noreturn]] void fail(std::string_view cause) const { fail_at(place(), cause); }
    [[noreturn]] void fail_at(std::size_t place, std::string_view cause) const;

  private:
    void skip_empty_lines();
    std::string_view take(std::size_t count);
    [[nodiscard]] std::string_view seen_by_asl(std::string_view last_word) const;

    template <typename Number>
    Number number(std::string_view what);

    std::string_view bytes_;
    std::string_view rest_;
    std::string file_name_;
    std::size_t line_start_ = 0;
    std::size_t binary_start_ = std::string_view::npos;
    bool binary_ = false;
    bool swap_bytes_ = false;
};

}  // namespace rltasl::nl
