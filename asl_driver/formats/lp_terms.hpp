#pragma once

#include <map>
#include <optional>
#include <vector>

#include "asl_driver/formats/draft.hpp"
#include "asl_driver/formats/lp_headings.hpp"
#include "asl_driver/formats/lp_lexer.hpp"
#include "asl_driver/formats/terms.hpp"

namespace rltasl::formats {

/// Reads the sums and numbers of an LP or PIP file. Its arguments must outlive it.
class TermReader {
  public:
    /// In PIP, "x y" is a product. In LP it is a slip.
    TermReader(LpLexer& in, LpHeadings& headings, Draft& draft, bool is_pip)
        : in_(in), headings_(headings), draft_(draft), is_pip_(is_pip) {}

    /// Stops before the first token that cannot go on with the sum, which may be empty.
    [[nodiscard]] nl::Function read_objective() { return read_sum(true); }
    [[nodiscard]] nl::Function read_body() { return read_sum(false); }

    /// Fails for a term "inf" or "nan", which may be a number that went wrong, unless the file has
    /// given that word a coefficient, a bound or a type. To be called at its end.
    void check_numerals() const;

  private:
    [[nodiscard]] nl::Function read_sum(bool is_objective);
    void read_bracket(nl::Function& sum, double sign, bool is_objective);
    [[nodiscard]] double read_term();
    [[nodiscard]] bool at_next_factor();
    [[nodiscard]] Factor read_factor(bool has_coefficient);

    LpLexer& in_;
    LpHeadings& headings_;
    Draft& draft_;
    bool is_pip_;
    std::vector<Factor> factors_;  ///< Of the latest term.
    /// The variables that are spelt like numbers, with the line of a doubt that is left, or 0.
    std::map<VariableId, int> numerals_;
};

/// Reads a finite number with any signs before it.
[[nodiscard]] double read_finite(LpLexer& in);

/// Reads a bound or a side, which may be infinite. If there is none, the lexer stays where it is.
[[nodiscard]] std::optional<double> accept_limit(LpLexer& in);
[[nodiscard]] double read_limit(LpLexer& in);

}  // namespace rltasl::formats
