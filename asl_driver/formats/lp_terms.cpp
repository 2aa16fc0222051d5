#include "asl_driver/formats/lp_terms.hpp"

#include "options/text.hpp"

namespace rltasl::formats {
namespace {

double read_signs(LpLexer& in) {
    double sign = 1;
    for (; in.at(Token::kSign); in.advance()) {
        if (in.text() == "-") sign = -sign;
    }
    return sign;
}

bool spells_infinity(std::string_view word) {
    return spells(word, "inf") || spells(word, "infinity");
}

}  // namespace

double read_finite(LpLexer& in) {
    const double sign = read_signs(in);
    if (!in.at(Token::kNumber)) in.expected("a number");
    const double value = sign * in.source().coefficient(in.text());
    in.advance();
    return value;
}

std::optional<double> accept_limit(LpLexer& in) {
    LpLexer ahead = in;
    const double sign = read_signs(ahead);
    if (!ahead.at(Token::kNumber) && !(ahead.at(Token::kName) && spells_infinity(ahead.text()))) {
        return std::nullopt;
    }
    const double value = sign * ahead.source().number(ahead.text());
    in = ahead;
    in.advance();
    return with_infinity(value);
}

double read_limit(LpLexer& in) {
    const std::optional<double> limit = accept_limit(in);
    if (!limit) in.expected("a number");
    return *limit;
}

void TermReader::check_numerals() const {
    for (const auto& [id, line] : numerals_) {
        const Declaration& x = draft_.declarations()[id];
        if (line == 0 || x.line != 0) continue;
        in_.source().fail_at(
            line, in_quotes(x.name) + " is not finite; if it is a variable, give it a coefficient");
    }
}

nl::Function TermReader::read_sum(bool is_objective) {
    nl::Function sum;
    bool has_term =
        in_.at(Token::kNumber) || in_.at(Token::kOpen) || headings_.at_optional_variable();
    for (; has_term || in_.at(Token::kSign); has_term = false) {
        const double sign = read_signs(in_);
        if (in_.accept(Token::kOpen)) {
            read_bracket(sum, sign, is_objective);
            continue;
        }
        const double coefficient = sign * read_term();
        if (factors_.empty() && in_.source().writer() == Writer::kGurobi) {
            in_.expected("a variable, since to Gurobi a number by itself is a name");
        }
        add_term(sum, coefficient, factors_);
    }
    return sum;
}

/// Without its "/ 2", CPLEX halves the objective's bracket and Gurobi does not.
void TermReader::read_bracket(nl::Function& sum, double sign, bool is_objective) {
    for (bool is_first = true; !in_.accept(Token::kClose); is_first = false) {
        if (!is_first && !in_.at(Token::kSign)) in_.expected("+, - or ]");
        const int line = in_.source().line_number();
        double coefficient = sign * read_signs(in_);
        coefficient *= read_term();
        double degree = 0;
        for (const Factor& factor : factors_) degree += factor.exponent;
        if (degree != 2) in_.source().fail_at(line, "a term in brackets must be quadratic");
        add_term(sum, is_objective ? coefficient / 2 : coefficient, factors_);
    }
    if (!is_objective) return;
    if (!in_.accept(Token::kOver) || !in_.at(Token::kNumber) || to_number(in_.text()) != 2) {
        in_.expected("\"/ 2\" after the objective's brackets");
    }
    in_.advance();
}

/// Returns the coefficient, and leaves the rest in `factors_`.
double TermReader::read_term() {
    factors_.clear();
    double coefficient = 1;
    const bool has_coefficient = in_.at(Token::kNumber);
    if (has_coefficient) {
        coefficient = read_finite(in_);
        if (!in_.accept(Token::kTimes) && !headings_.at_optional_variable()) return coefficient;
    }
    do {
        factors_.push_back(read_factor(has_coefficient));
    } while (in_.accept(Token::kTimes) || at_next_factor());
    return coefficient;
}

/// SCIP breaks lines inside a product, but a new word alone at the margin is a misspelt heading.
bool TermReader::at_next_factor() {
    if (!is_pip_ || !headings_.at_optional_variable()) return false;
    const Source& source = in_.source();
    return source.is_indented() || trim(source.line()) != in_.text() || draft_.find(in_.text());
}

Factor TermReader::read_factor(bool has_coefficient) {
    if (!headings_.at_required_variable()) in_.expected("a variable");
    const VariableId x = draft_.variable(in_.text());
    if (spells_infinity(in_.text()) || spells(in_.text(), "nan")) {
        int& doubt = numerals_.try_emplace(x, in_.source().line_number()).first->second;
        if (has_coefficient) doubt = 0;
    }
    in_.advance();
    return {x, in_.accept(Token::kPower) ? read_finite(in_) : 1};
}

}  // namespace rltasl::formats
