#include "asl_driver/nl/screen.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <map>

#include "asl_driver/nl/expression_screen.hpp"
#include "asl_driver/nl/ordered_sets.hpp"

namespace rltasl::nl {
namespace {

constexpr double kInfinite = std::numeric_limits<double>::infinity();

/// The suffixes of variables that are read. All others are ignored.
constexpr std::array kVariableSuffixes{"sosno", "ref", "sos", "sosref", "priority"};

/// The segments of one letter, of which each index may occur once.
struct Attendance {
    char letter;
    std::vector<bool> seen;

    Attendance(char segment, int count) : letter(segment), seen(count, false) {}
};

class Screen {
  public:
    Screen(Scanner& scanner, const Header& header, const Names& names)
        : in_(scanner), header_(header), names_(names) {}

    ScreenedFile run() && {
        while (!in_.at_end()) segment(in_.letter());
        check_complete();
        check_linear_terms();
        check_integers(header_, out_.use, in_);
        out_.ordered_sets = ordered_sets(suffixes_, in_);
        out_.priorities = std::move(suffixes_["priority"].values);
        return std::move(out_);
    }

  private:
    void segment(char letter);
    int attend(Attendance& attendance, int index);
    void defined_variable();
    int linear_part(char letter, Attendance& attendance);
    void ranges(char letter, int count);
    void starting_values(char letter, int count);
    void column_counts();
    void suffix();
    void check_complete() const;
    void check_linear_terms();

    Scanner& in_;
    const Header& header_;
    const Names& names_;
    ScreenedFile out_;
    Attendance rows_{'C', header_.rows};
    Attendance logical_rows_{'L', header_.logical_rows};
    Attendance objectives_{'O', header_.objectives};
    Attendance defined_{'V', header_.defined_variables};
    Attendance row_linear_{'J', header_.rows};
    Attendance objective_linear_{'G', header_.objectives};
    Attendance sides_{'r', 1};
    Attendance bounds_{'b', 1};
    ExpressionScreen expressions_{in_, header_, defined_.seen, out_};
    VariableSuffixes suffixes_;
    bool has_column_counts_ = false;
    bool may_have_offsets_ = true;  ///< Each term of J so far could be read as three numbers.
    std::size_t first_row_term_ = 0;
    std::int64_t row_nonzeros_ = 0;
    std::int64_t objective_nonzeros_ = 0;
};

void Screen::segment(char letter) {
    switch (letter) {
        case 'C': {
            const int row = attend(rows_, in_.index(header_.rows, "a constraint's index"));
            out_.emit(letter, row);
            in_.end_line();
            return expressions_.screen(names_.rows[row]);
        }
        case 'O': {
            const int objective =
                attend(objectives_, in_.index(header_.objectives, "an objective's index"));
            out_.emit(letter, objective, in_.index(2, "the objective's sense"));
            in_.end_line();
            return expressions_.screen(names_.objectives[objective]);
        }
        case 'L': {  // ASL gets it as one more objective.
            const int row = attend(logical_rows_,
                                   in_.index(header_.logical_rows, "a logical constraint's index"));
            out_.emit('O', header_.objectives + row, 0);
            in_.end_line();
            return expressions_.screen(names_.logical_rows[row]);
        }
        case 'F':
            return expressions_.note_imported_function();
        case 'V':
            return defined_variable();
        case 'J':
            row_nonzeros_ += linear_part(letter, row_linear_);
            return;
        case 'G':
            objective_nonzeros_ += linear_part(letter, objective_linear_);
            return;
        case 'r':
            attend(sides_, 0);
            return ranges(letter, header_.rows);
        case 'b':
            attend(bounds_, 0);
            return ranges(letter, header_.variables);
        case 'x':
            return starting_values(letter, header_.variables);
        case 'd':
            return starting_values(letter, header_.rows);
        case 'k':
        case 'K':
            return column_counts();
        case 'S':
            return suffix();
        default:
            in_.fail(fmt::format("no segment starts with \"{}\"; do the counts above it agree?",
                                 letter));
    }
}

int Screen::attend(Attendance& attendance, int index) {
    if (attendance.seen[index])
        in_.fail(fmt::format("a {} segment is repeated", attendance.letter));
    attendance.seen[index] = true;
    return index;
}

void Screen::defined_variable() {
    const int known = header_.variables + header_.defined_variables;
    const int index = in_.index(known, "a defined variable's index");
    if (index < header_.variables) in_.fail("a defined variable has an ordinary variable's index");
    const int terms = in_.index(known + 1, "the number of linear terms");
    in_.integer();
    in_.end_line();
    out_.emit('V', index, terms,
              1);  // The 1 puts every defined variable in the same list of ASL's.
    for (int term = 0; term < terms; ++term) {
        out_.emit(expressions_.usable_variable());
        out_.emit(in_.finite_real());
        in_.end_line();
    }
    expressions_.screen("a defined variable");
    out_.definition_order.push_back(attend(defined_, index - header_.variables));
}

int Screen::linear_part(char letter, Attendance& attendance) {
    const int owner = attend(
        attendance, in_.index(static_cast<int>(attendance.seen.size()), "a segment's index"));
    const int terms = in_.index(header_.variables + 1, "the number of linear terms");
    in_.end_line();
    if (terms > 0) out_.emit(letter, owner, terms);
    for (int term = 0; term < terms; ++term) {
        const int variable = in_.index(header_.variables, "a variable's index");
        out_.emit(variable);
        if (letter == 'J') {
            // Without column counts, ASL wants an offset for derivatives: to it, 1.5 is 1 and .5.
            out_.emit(0);
            if (row_nonzeros_ == 0 && term == 0) first_row_term_ = in_.place();
            may_have_offsets_ = may_have_offsets_ && !has_column_counts_ &&
                                in_.rest_of_line().find('.') < in_.rest_of_line().find('#');
        } else {
            out_.use.gradient_end = std::max(out_.use.gradient_end, variable + 1);
        }
        out_.emit(in_.finite_real());
        in_.end_line();
    }
    return terms;
}

void Screen::ranges(char letter, int count) {
    in_.end_line();
    out_.emit(letter);
    for (int i = 0; i < count; ++i) {
        const char kind = in_.letter();
        if (kind == '5' && letter == 'r') {
            const int finite_bounds = in_.integer();
            const int variable = in_.index(header_.variables + 1, "a complementary variable");
            if (variable == 0) in_.fail("complementary variables are counted from 1");
            out_.emit(kind, finite_bounds, variable);
            out_.complements.push_back({i, finite_bounds, in_.place()});
        } else if (kind >= '0' && kind <= '4') {
            const double lower = kind == '1' || kind == '3' ? -kInfinite : in_.real();
            double upper = kind == '0' || kind == '1' ? in_.real() : kInfinite;
            if (kind == '4') upper = lower;
            if (lower == kInfinite || upper == -kInfinite) {
                in_.fail("a bound is infinite on the wrong side");
            }
            out_.emit('0', lower, upper);
        } else {
            in_.fail(fmt::format("the header promises {} lines in the {} segment", count, letter));
        }
        in_.end_line();
    }
}

void Screen::starting_values(char letter, int count) {
    const int entries = in_.index(count + 1, "the number of starting values");
    in_.end_line();
    if (letter == 'x') {
        out_.emit(letter, entries);
        out_.use.starts = entries;
    }
    for (int entry = 0; entry < entries; ++entry) {
        const int index = in_.index(count, "a starting value's index");
        const double value = in_.real();
        if (letter == 'x') out_.emit(index, value);
        in_.end_line();
    }
}

void Screen::column_counts() {
    if (in_.integer() != header_.variables - 1) in_.fail("the k segment disagrees with the header");
    in_.end_line();
    has_column_counts_ = true;
    for (int column = 1; column < header_.variables; ++column) {
        in_.integer();
        in_.end_line();
    }
}

void Screen::suffix() {
    constexpr int kReal = 4;
    const int kind = in_.index(4 * kReal, "a suffix's kind");
    const int owners = std::array{header_.variables, header_.rows + header_.logical_rows,
                                  header_.objectives, 1}[kind % kReal];
    const int entries = in_.integer();
    if (entries < 0) in_.fail("a suffix has a negative number of values");
    const std::string_view name = in_.name();
    const bool wanted =
        kind % kReal == 0 && entries > 0 && std::ranges::count(kVariableSuffixes, name) > 0;
    VariableSuffix kept{std::vector<double>(wanted ? owners : 0), in_.place(),
                        in_.rest_of_line().empty()};
    if (wanted && suffixes_.contains(name))
        in_.fail(fmt::format("the suffix {} is repeated", name));
    in_.end_line();
    Attendance members('S', wanted ? owners : 0);
    for (int entry = 0; entry < entries; ++entry) {
        const int index = in_.index(owners, "the index of a suffix's value");
        const double value = (kind / kReal) % 2 == 1 ? in_.real() : in_.integer();
        if (wanted && members.seen[index]) {
            in_.fail(name == "priority" ? "a variable has two priorities"
                                        : "a variable is in two special ordered sets");
        }
        if (wanted) kept.values[attend(members, index)] = value;
        in_.end_line();
    }
    if (wanted) suffixes_[name] = std::move(kept);
}

void Screen::check_complete() const {
    for (const Attendance* attendance :
         {&rows_, &logical_rows_, &objectives_, &defined_, &sides_, &bounds_}) {
        if (attendance == &sides_ && header_.rows == 0) continue;
        if (attendance == &bounds_ && header_.variables == 0) continue;
        const std::vector<bool>& seen = attendance->seen;
        if (std::find(seen.begin(), seen.end(), false) != seen.end()) {
            in_.fail(fmt::format("a segment {} is missing; the file may have been cut short",
                                 attendance->letter));
        }
    }
}

/// The J and G segments come last, so a cut most often shows only in their counts. With logical
/// rows the header has none for G, and what is left to see is whether the last objective has its
/// own.
void Screen::check_linear_terms() {
    const bool counts_gradients = header_.logical_rows == 0;
    const bool has_last_gradient = header_.objectives == 0 || objective_linear_.seen.back();
    if (row_nonzeros_ != header_.row_nonzeros ||
        (objective_nonzeros_ != header_.objective_nonzeros &&
         (counts_gradients || !has_last_gradient))) {
        in_.fail(fmt::format(
            "the header declares {} and {} linear terms in constraints and objectives, but there "
            "are {} and {}; the file may have been cut short{}",
            header_.row_nonzeros, header_.objective_nonzeros, row_nonzeros_, objective_nonzeros_,
            counts_gradients || has_last_gradient
                ? ""
                : ". If the last objective is a constant, leave it out of the model"));
    }
    // A writer that lists no columns writes no G segments either.
    if (!counts_gradients && !has_last_gradient && has_column_counts_) {
        out_.warnings.emplace_back(
            "The last objective has no G segment. If the .nl file was cut short, its linear terms "
            "are lost.");
    }
    if (row_nonzeros_ > 0 && may_have_offsets_) {
        in_.fail_at(first_row_term_,
                    "a J segment has two readings unless the k segment comes before it");
    }
}

}  // namespace

ScreenedFile screen(Scanner& scanner, const Header& header, const Names& names) {
    return Screen(scanner, header, names).run();
}

}  // namespace rltasl::nl
