#pragma once

#include <optional>
#include <set>
#include <string_view>
#include <unordered_set>

#include "asl_driver/formats/draft.hpp"
#include "asl_driver/formats/lp_lexer.hpp"

namespace rltasl::formats {

/// Tells the headings of an LP or PIP file from variables that are called "bin" or "end". It asks
/// which reading the next tokens allow, then whether there is such a variable, and then how the
/// file is indented. If both readings are left, it throws UserError.
class LpHeadings {
  public:
    /// The lexer and the draft must outlive this.
    LpHeadings(const LpLexer& in, const Draft& draft, bool is_pip);

    /// To be called while the lexer is at the heading.
    void enter(const Heading& heading);

    /// Where a row, a bound or an entry of a list may start.
    [[nodiscard]] bool at_heading();

    /// Where a variable may come, and where one must.
    [[nodiscard]] bool at_optional_variable();
    [[nodiscard]] bool at_required_variable();

  private:
    [[nodiscard]] bool is_heading(const Heading& heading);
    [[nodiscard]] bool fits_as_heading(const Heading& heading) const;
    [[nodiscard]] bool fits_as_name() const;
    [[nodiscard]] bool starts_list(LpLexer ahead) const;
    [[nodiscard]] bool is_variable();
    [[nodiscard]] bool is_laid_out_as_heading(const Heading& heading) const;
    [[nodiscard]] bool is_indented_like_a_heading(const LpLexer& at) const;
    void check_label() const;
    [[noreturn]] void fail_as_ambiguous() const;

    const LpLexer& in_;
    const Draft& draft_;
    bool is_pip_;
    bool is_from_pulp_;
    LpSection section_ = LpSection::kMinimise;
    std::set<std::size_t> heading_indents_{0};
    bool is_section_flush_ = false;  ///< Whether one of its entries is indented like a heading.
    /// The words from some line on that can only be names. Few files need them.
    std::optional<std::unordered_set<std::string_view>> later_names_;
};

}  // namespace rltasl::formats
