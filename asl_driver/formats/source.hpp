#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/user_error.hpp"

namespace rltasl::formats {

/// The program that wrote a file, if the file's first line tells.
enum class Writer { kUnknown, kCplex, kGurobi, kHighs, kPyomo, kScip };

[[nodiscard]] constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }

/// The text of a file in any of the forms in which editors save it, with plain blanks.
[[nodiscard]] std::string plain_text(std::string_view bytes);

/// A place in a text, one line at a time. It is cheap to copy, and the text must outlive it.
class Source {
  public:
    Source(std::string_view text, std::string_view file_name);

    /// Goes to the next line that is not blank. Returns false if there is none.
    bool next_line();

    /// Without its end, and without the indent that all lines share.
    [[nodiscard]] std::string_view line() const { return line_; }
    [[nodiscard]] bool is_indented() const { return !line_.empty() && is_blank(line_[0]); }
    [[nodiscard]] std::size_t indent() const { return line_.find_first_not_of(" \t"); }
    [[nodiscard]] int line_number() const { return line_number_; }
    [[nodiscard]] std::string_view first_line() const { return first_line_; }
    [[nodiscard]] Writer writer() const { return writer_; }

    /// These read a word of the line, or fail. Only `number` may be infinite, and none is NaN.
    [[nodiscard]] double number(std::string_view word) const;
    [[nodiscard]] double coefficient(std::string_view word) const;

    /// Fails if a model may not have so many variables, rows or sets.
    void check_count(std::size_t count, std::string_view what) const;

    /// These throw UserError with the file's name and the line.
    [[noreturn]] void fail(std::string_view cause) const { fail_at(line_number_, cause); }
    [[noreturn]] void fail_at(int line_number, std::string_view cause,
                              UserError::Kind kind = UserError::Kind::kBadFile) const;
    [[noreturn]] void fail_as_cut(std::string_view missing) const;
    [[noreturn]] void fail_as_unsupported(std::string_view cause) const;

  private:
    std::string_view rest_;
    std::string_view file_name_;
    std::string_view first_line_;
    std::string_view line_;
    std::size_t margin_;
    Writer writer_;
    int line_number_ = 0;
};

/// Removes the first word from `text`, and returns it. It is empty if only blanks were left.
std::string_view take_word(std::string_view& text);

/// Replaces `words` by those of the text, but stops at `most`.
void split_words(std::string_view text, std::size_t most, std::vector<std::string_view>& words);

/// Whether `word` is the lower-case `keyword`, in any letter case.
[[nodiscard]] bool spells(std::string_view word, std::string_view keyword);

/// The value of a whole word such as -1.5, 1D3 or inf. It is infinite if it overflows. There is
/// none for NaN, or for a number that would be rounded to zero.
[[nodiscard]] std::optional<double> to_number(std::string_view word);

/// The word in quotation marks, and shortened if it is long.
[[nodiscard]] std::string in_quotes(std::string_view word);

}  // namespace rltasl::formats
