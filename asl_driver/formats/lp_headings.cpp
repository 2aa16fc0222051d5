#include "asl_driver/formats/lp_headings.hpp"

#include "asl_driver/formats/lp_terms.hpp"
#include "options/text.hpp"

namespace rltasl::formats {
namespace {

bool is_objective_section(LpSection section) {
    return section == LpSection::kMinimise || section == LpSection::kMaximise;
}

bool is_list_section(LpSection section) {
    using enum LpSection;
    return section == kGenerals || section == kIntegers || section == kBinaries ||
           section == kSemiContinuous;
}

LpLexer after_token(LpLexer lexer) {
    lexer.advance();
    return lexer;
}

bool at_product(const LpLexer& lexer) {
    return lexer.at(Token::kTimes) || lexer.at(Token::kPower) || lexer.at(Token::kClose);
}

/// Skips a sum, but no word that may be a heading. A row then has its comparison.
LpLexer after_sum(LpLexer ahead) {
    while (!ahead.at_comparison() && !ahead.at(Token::kLabel) && !ahead.at(Token::kEndOfFile)) {
        ahead.advance();
        if (ahead.heading()) break;
    }
    return ahead;
}

bool at_end_of_bound(const LpLexer& ahead) {
    return ahead.at_comparison() || (!ahead.starts_line() && spells(ahead.text(), "free"));
}

bool starts_bound(LpLexer ahead) {
    if (ahead.at(Token::kName)) return at_end_of_bound(after_token(ahead));
    return accept_limit(ahead) && ahead.at_comparison() && after_token(ahead).at(Token::kName);
}

/// PuLP does not sign its files. They start with the model's name, in a comment of this form.
bool is_written_by_pulp(const Source& source) {
    std::string_view rest = source.first_line();
    const std::string_view sense = trim(source.line());
    return take_word(rest) == "\\*" && !take_word(rest).empty() && take_word(rest) == "*\\" &&
           (sense == "Minimize" || sense == "Maximize");
}

/// Of PuLP's headings, these can stand where a name can.
bool is_heading_of_pulp(std::string_view text) {
    return text == "Generals" || text == "Binaries" || text == "End";
}

}  // namespace

LpHeadings::LpHeadings(const LpLexer& in, const Draft& draft, bool is_pip)
    : in_(in), draft_(draft), is_pip_(is_pip), is_from_pulp_(is_written_by_pulp(in.source())) {}

void LpHeadings::enter(const Heading& heading) {
    section_ = heading.section;
    heading_indents_.insert(in_.source().indent());
    is_section_flush_ = false;
}

bool LpHeadings::at_heading() {
    check_label();
    if (const std::optional<Heading> heading = in_.heading(); heading && is_heading(*heading)) {
        return true;
    }
    is_section_flush_ |= in_.starts_line() && is_indented_like_a_heading(in_);
    return false;
}

bool LpHeadings::at_optional_variable() {
    if (!is_objective_section(section_)) return at_required_variable();
    const std::optional<Heading> heading = in_.heading();
    return heading ? !is_heading(*heading) : in_.at(Token::kName);
}

/// A heading here would be a slip, but it must not pass for a new variable.
bool LpHeadings::at_required_variable() {
    const std::optional<Heading> heading = in_.heading();
    if (!heading) return in_.at(Token::kName);
    const bool is_before_name = heading->stands_alone && after_token(in_).at(Token::kName);
    return !(is_before_name || fits_as_heading(*heading)) || is_variable();
}

bool LpHeadings::is_heading(const Heading& heading) {
    if (!fits_as_name()) return true;
    const Source& source = in_.source();
    const bool is_signed = source.writer() != Writer::kUnknown;
    // Programs start headings at the margin and indent all else, but SCIP breaks a product
    // anywhere.
    if (is_signed && !source.is_indented() && !is_pip_) return true;
    const LpLexer next = after_token(in_);
    // A program may list a variable that is in no row.
    const bool may_be_new = is_signed && is_list_section(section_) && source.is_indented();
    if (!fits_as_heading(heading)) {
        return heading.stands_alone && next.at(Token::kName) && !may_be_new && !is_variable();
    }
    if (is_variable()) return is_laid_out_as_heading(heading);
    // Either this is the variable's only mention, or the heading is set unlike all others.
    const bool may_end_objective =
        is_objective_section(section_) && heading.stands_alone && next.heading();
    if ((may_be_new || may_end_objective) && !is_indented_like_a_heading(in_)) fail_as_ambiguous();
    return true;
}

bool LpHeadings::fits_as_heading(const Heading& heading) const {
    using enum LpSection;
    LpLexer next = in_;
    next.skip(heading);
    if (heading.section == kEnd) return next.at(Token::kEndOfFile);
    if (is_objective_section(heading.section) || next.at_comparison() || at_product(next)) {
        return false;
    }
    if (heading.section == kRows && !is_objective_section(section_)) return false;
    if (next.heading() || next.at(Token::kEndOfFile)) return true;
    if (heading.section == kBounds) return starts_bound(next);
    if (heading.section == kSets) return next.at(Token::kLabel);
    if (is_list_section(heading.section)) return starts_list(next);
    if (heading.section == kUnsupported) return heading.stands_alone;
    const LpLexer end = after_sum(next);
    return next.at(Token::kLabel) || end.at_comparison() || end.heading();
}

bool LpHeadings::fits_as_name() const {
    const LpLexer next = after_token(in_);
    if (is_list_section(section_)) return next.at(Token::kName) || next.at(Token::kEndOfFile);
    if (section_ == LpSection::kBounds) return at_end_of_bound(next);
    if (section_ == LpSection::kSets) return false;
    if (next.at(Token::kSign) && starts_bound(next)) return false;  // As in "bounds -1 <= x".
    const bool goes_on =
        next.at(Token::kSign) || at_product(next) || (is_pip_ && next.at(Token::kName));
    if (!is_objective_section(section_)) return goes_on || next.at_comparison();
    return next.heading() || (goes_on && !after_sum(next).at_comparison());
}

/// Whether the rest of the line is names, the first of which may be listed.
bool LpHeadings::starts_list(LpLexer ahead) const {
    if (ahead.source().writer() == Writer::kUnknown && !draft_.find(ahead.text())) return false;
    while (ahead.accept(Token::kName)) {
        if (ahead.starts_line()) return true;
    }
    return false;
}

/// A sum may be a variable's first mention, so there the rest of the file counts too.
bool LpHeadings::is_variable() {
    if (draft_.find(in_.text())) return true;
    if (is_list_section(section_)) return false;
    if (!later_names_) {
        later_names_.emplace();
        for (LpLexer ahead = in_; !ahead.at(Token::kEndOfFile);) {
            const LpLexer word = ahead;
            ahead.advance();
            const bool is_sure = !word.starts_line() || ahead.at_comparison() || at_product(ahead);
            if (word.at(Token::kName) && is_sure) later_names_->insert(word.text());
        }
    }
    return later_names_->contains(in_.text());
}

/// For a word that is a variable, and that the tokens around it allow to be either.
bool LpHeadings::is_laid_out_as_heading(const Heading& heading) const {
    LpLexer next = in_;
    next.skip(heading);
    if (!is_indented_like_a_heading(in_)) {
        const bool stands_out = heading.stands_alone && next.at(Token::kName) && !next.heading() &&
                                next.source().indent() > in_.source().indent();
        if (stands_out) fail_as_ambiguous();
        return false;
    }
    const bool has_indented_entries = heading.stands_alone && !is_indented_like_a_heading(next);
    if (has_indented_entries && !is_section_flush_) return true;
    if (is_from_pulp_ && !is_heading_of_pulp(heading.text)) return false;
    if (heading.section == LpSection::kEnd) return true;  // Or the file would have no End.
    fail_as_ambiguous();
}

bool LpHeadings::is_indented_like_a_heading(const LpLexer& at) const {
    return heading_indents_.contains(at.source().indent());
}

/// Under a label, "x >= -1" is a row, and x stays at 0 or above.
void LpHeadings::check_label() const {
    if (!in_.at(Token::kLabel) || !(spells(in_.text(), "bounds") || spells(in_.text(), "bound"))) {
        return;
    }
    const LpLexer next = after_token(in_);
    if (in_.source().writer() == Writer::kUnknown && next.starts_line() && starts_bound(next)) {
        in_.source().fail(in_quotes(in_.text()) +
                          " may be a heading or a row's name; drop the colon, or rename the row");
    }
}

void LpHeadings::fail_as_ambiguous() const {
    in_.source().fail(in_quotes(in_.text()) +
                      " may be a heading or a variable; rename the variable, or start headings "
                      "at the margin and indent all other lines");
}

}  // namespace rltasl::formats
