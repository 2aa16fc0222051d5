#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "asl_driver/formats/lp_terms.hpp"
#include "asl_driver/formats/readers.hpp"

namespace rltasl::formats {
namespace {

/// The ends that the comparisons of one row or bound give to what stands between them.
struct Ends {
    std::optional<double> lower{};
    std::optional<double> upper{};
};

/// LP and PIP have the same sections, and differ only in their terms.
class LpReader {
  public:
    LpReader(Source source, bool is_pip)
        : in_(source),
          draft_(in_.source()),
          headings_(in_, draft_, is_pip),
          terms_(in_, headings_, draft_, is_pip) {}

    [[nodiscard]] nl::Problem read() && {
        read_objective();
        for (bool is_first = true; !read_section(is_first);) is_first = false;
        if (!in_.at(Token::kEndOfFile)) in_.expected("nothing after End");
        terms_.check_numerals();
        for (const VariableId x : listed_as_integers_) {
            const Declaration& declared = draft_.declarations()[x];
            if (declared.upper || declared.is_binary) continue;
            in_.source().fail_at(
                declared.line,
                fmt::format("without an upper bound, {} under Integers is binary to CPLEX but not "
                            "to others; list it under Generals or Binaries",
                            in_quotes(declared.name)));
        }
        return std::move(draft_).finish();
    }

  private:
    void read_objective() {
        const Heading heading = required(in_.heading(), "Minimize or Maximize");
        const bool maximises = heading.section == LpSection::kMaximise;
        if (!maximises && heading.section != LpSection::kMinimise) {
            in_.expected("Minimize or Maximize");
        }
        headings_.enter(heading);
        in_.skip(heading);
        std::string name = read_label("obj");
        draft_.set_objective({terms_.read_objective(),
                              maximises ? Sense::kMaximise : Sense::kMinimise, std::move(name)});
    }

    /// Returns whether the section was End.
    bool read_section(bool follows_objective) {
        using enum LpSection;
        const Heading heading = required(in_.heading(), "+, - or a heading such as Subject To");
        const LpSection section = heading.section;
        if (section == kMinimise || section == kMaximise ||
            (section == kRows && !follows_objective))
            in_.source().fail(in_quotes(heading.text) + " is out of place");
        headings_.enter(heading);
        in_.skip(heading);
        if (section == kEnd) return true;
        // Gurobi says here how lazy they are.
        if (section == kMoreRows && !in_.starts_line() && !in_.accept(Token::kNumber))
            in_.expected("a new line");
        while (!headings_.at_heading()) {
            if (section == kRows || section == kMoreRows) {
                read_row();
            } else if (section == kBounds) {
                read_bound();
            } else if (section == kSets) {
                read_set_entry();
            } else {
                read_type(section);
            }
        }
        return false;
    }

    [[nodiscard]] Heading required(const std::optional<Heading>& heading,
                                   std::string_view wanted) const {
        if (!heading) in_.expected(wanted);
        if (heading->section == LpSection::kUnsupported) {
            in_.source().fail_as_unsupported(
                fmt::format("the section {} is not supported", in_quotes(heading->text)));
        }
        return *heading;
    }

    [[nodiscard]] std::string read_label(std::string otherwise) {
        const std::string_view name = in_.text();
        return in_.accept(Token::kLabel) ? std::string(name) : std::move(otherwise);
    }

    void read_row() {
        const int line = in_.source().line_number();
        nl::Row row;
        row.name = read_label(fmt::format("R{}", ++row_count_));
        const std::optional<Indicator> indicator = accept_indicator();
        Ends ends = at_range() ? read_left_end() : Ends();
        row.body = terms_.read_body();
        if (!in_.at_comparison()) in_.expected("+, -, <=, >= or =");
        read_right_end(ends);
        row.sides = {ends.lower.value_or(-kInfinity), ends.upper.value_or(kInfinity)};
        draft_.add_row(std::move(row), line, indicator);
    }

    /// Such as "b = 1 ->".
    [[nodiscard]] std::optional<Indicator> accept_indicator() {
        LpLexer ahead = in_;
        if (!ahead.accept(Token::kName) || !ahead.accept(Token::kEquals)) return std::nullopt;
        const std::optional<double> value = accept_limit(ahead);
        if (!value || !ahead.accept(Token::kImplies)) return std::nullopt;
        const Indicator indicator{draft_.variable(in_.text()), *value, in_.source().line_number()};
        in_ = ahead;
        return indicator;
    }

    /// Tells "1 <= x + y <= 2" from "0 <= 1", which is a row without variables.
    [[nodiscard]] bool at_range() const {
        LpLexer ahead = in_;
        if (!accept_limit(ahead) || !ahead.at_comparison()) return false;
        ahead.advance();
        return !accept_limit(ahead) || !ahead.starts_line();
    }

    [[nodiscard]] Ends read_left_end() {
        const double limit = read_limit(in_);
        if (!in_.at_comparison()) in_.expected("<=, >= or =");
        Ends ends;
        if (!in_.at(Token::kAtLeast)) ends.lower = limit;
        if (!in_.at(Token::kAtMost)) ends.upper = limit;
        in_.advance();
        return ends;
    }

    /// The line must end there, or the y of "x <= 2 y" would start the next row.
    void read_right_end(Ends& ends) {
        const bool is_lower = !in_.at(Token::kAtMost);
        const bool is_upper = !in_.at(Token::kAtLeast);
        if ((is_lower && ends.lower) || (is_upper && ends.upper)) {
            in_.source().fail("the comparisons of a range must both be <=, or both >=");
        }
        in_.advance();
        const double limit = read_limit(in_);
        if (is_lower) ends.lower = limit;
        if (is_upper) ends.upper = limit;
        end_line();
    }

    void end_line() const {
        if (!in_.starts_line()) in_.expected("a new line");
    }

    void read_bound() {
        LpLexer ahead = in_;
        // A name here is a variable, even in "inf <= 1", but not in "inf >= x".
        const bool has_left_end =
            in_.at(Token::kName) ? at_range() : accept_limit(ahead).has_value();
        Ends ends = has_left_end ? read_left_end() : Ends();
        if (!headings_.at_required_variable()) in_.expected("a variable");
        if (!is_from_program() && !draft_.find(in_.text()) && !std::exchange(has_warned_, true)) {
            draft_.warn(fmt::format("{} has a bound in line {}, but is in no row.",
                                    in_quotes(in_.text()), in_.source().line_number()));
        }
        Declaration& x = draft_.declare(draft_.variable(in_.text()));
        in_.advance();
        if (in_.at_comparison()) {
            read_right_end(ends);
        } else if (!ends.lower && !ends.upper) {
            if (in_.starts_line() || !spells(in_.text(), "free")) {
                in_.source().fail_at(x.line, in_quotes(x.name) + " is no heading, and no bound");
            }
            if (std::isfinite(x.upper.value_or(kInfinity))) {
                in_.source().fail("solvers disagree on whether \"free\" lifts an upper bound");
            }
            ends = {-kInfinity, kInfinity};
            in_.advance();
        }
        end_line();
        if (ends.lower) x.lower = ends.lower;
        if (ends.upper) x.upper = ends.upper;
    }

    void read_type(LpSection section) {
        if (!in_.at(Token::kName)) in_.expected("a variable");
        const VariableId id = listed_variable();
        Declaration& x = draft_.declare(id);
        x.is_integer |= section == LpSection::kGenerals || section == LpSection::kIntegers;
        x.is_binary |= section == LpSection::kBinaries;
        x.may_be_zero |= section == LpSection::kSemiContinuous;
        if (section == LpSection::kIntegers) listed_as_integers_.push_back(id);
        in_.advance();
    }

    /// One of "name:", "S1::" and "x:weight".
    void read_set_entry() {
        if (!in_.at(Token::kLabel)) in_.expected("a set such as \"s: S1:: x:1 y:2\"");
        LpLexer ahead = in_;
        ahead.advance();
        if (ahead.at(Token::kColon)) {
            const bool is_second_order = spells(in_.text(), "s2");
            if (!is_second_order && !spells(in_.text(), "s1")) in_.expected("S1 or S2");
            draft_.add_set(is_second_order ? 2 : 1);
            ahead.advance();
        } else if (ahead.at(Token::kLabel)) {
            LpLexer type = ahead;
            type.advance();
            if (!type.at(Token::kColon)) ahead.expected("a weight, S1:: or S2::");
        } else {
            const VariableId x = listed_variable();
            draft_.add_member(x, read_finite(ahead));
        }
        in_ = ahead;
    }

    /// A program may list a variable that is in no row. From a person it is a slip, perhaps in a
    /// heading, which would put the names after it into the wrong section.
    [[nodiscard]] VariableId listed_variable() {
        const bool may_be_new = is_from_program() && in_.source().is_indented();
        if (!may_be_new && !draft_.find(in_.text())) {
            in_.source().fail(in_quotes(in_.text()) +
                              " is no heading, and no variable of an earlier row or bound");
        }
        return draft_.variable(in_.text());
    }

    [[nodiscard]] bool is_from_program() const { return in_.source().writer() != Writer::kUnknown; }

    LpLexer in_;
    Draft draft_;
    LpHeadings headings_;
    TermReader terms_;
    std::vector<VariableId> listed_as_integers_;
    int row_count_ = 0;
    bool has_warned_ = false;
};

}  // namespace

nl::Problem read_lp(Source source) { return LpReader(source, false).read(); }

nl::Problem read_pip(Source source) { return LpReader(source, true).read(); }

}  // namespace rltasl::formats
