#include "asl_driver/nl/screen.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <map>
#include <set>

#include "expression/limits.hpp"
#include "expression/operators.hpp"
#include "support/user_error.hpp"

namespace rltasl::nl {
namespace {

constexpr double kInfinite = std::numeric_limits<double>::infinity();

/// Opcodes that are passed on in terms of others.
constexpr int kCount = 59;
constexpr int kPiecewiseLinear = 64;
constexpr int kForAll = 70;
constexpr int kExists = 71;

/// A logical operator is a numerical one on zeros and ones: ==> is an if, and `atleast k` compares
/// k with a count.
int numerical_form(int opcode) {
    static const std::map<int, int> kForms{{62, kAtMost},  {63, kAtLeast}, {66, kEqual},
                                           {67, kGreater}, {68, kLess},    {69, kUnequal},
                                           {72, kIf},      {73, kEqual}};
    const auto found = kForms.find(opcode);
    return found == kForms.end() ? opcode : found->second;
}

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
        return std::move(out_);
    }

  private:
    template <typename... Items>
    void emit(Items... items) {
        (out_.segments.append(std::bit_cast<std::array<char, sizeof(Items)>>(items).data(),
                              sizeof(Items)),
         ...);
    }

    void segment(char letter);
    int attend(Attendance& attendance, int index);
    void imported_function();
    void defined_variable();
    int linear_part(char letter, Attendance& attendance);
    void ranges(char letter, int count);
    void starting_values(char letter, int count);
    void column_counts();
    void suffix();
    void expression(std::string_view owner);
    double constant(char letter);
    int operation(std::string_view owner);
    int list(int opcode, int least);
    void piecewise_linear_term();
    int usable_variable();
    void check_complete() const;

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
    std::set<std::string_view> suffixes_;
    std::map<int, std::string_view> imported_;
    std::int64_t row_nonzeros_ = 0;
    std::int64_t objective_nonzeros_ = 0;
};

void Screen::segment(char letter) {
    switch (letter) {
        case 'C': {
            const int row = attend(rows_, in_.index(header_.rows, "a constraint's index"));
            emit(letter, row);
            in_.end_line();
            return expression(names_.rows[row]);
        }
        case 'O': {
            const int objective =
                attend(objectives_, in_.index(header_.objectives, "an objective's index"));
            emit(letter, objective, in_.index(2, "the objective's sense"));
            in_.end_line();
            return expression(names_.objectives[objective]);
        }
        case 'L': {  // ASL gets it as one more objective.
            const int row = attend(logical_rows_,
                                   in_.index(header_.logical_rows, "a logical constraint's index"));
            emit('O', header_.objectives + row, 0);
            in_.end_line();
            return expression(names_.logical_rows[row]);
        }
        case 'F':
            return imported_function();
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
    emit('V', index, terms, 1);  // The 1 puts every defined variable in the same list of ASL's.
    for (int term = 0; term < terms; ++term) {
        emit(usable_variable());
        emit(in_.finite_real());
        in_.end_line();
    }
    expression("a defined variable");
    out_.definition_order.push_back(attend(defined_, index - header_.variables));
}

int Screen::linear_part(char letter, Attendance& attendance) {
    const int owner = attend(
        attendance, in_.index(static_cast<int>(attendance.seen.size()), "a segment's index"));
    const int terms = in_.index(header_.variables + 1, "the number of linear terms");
    in_.end_line();
    if (terms > 0) emit(letter, owner, terms);
    for (int term = 0; term < terms; ++term) {
        emit(in_.index(header_.variables, "a variable's index"));
        if (letter == 'J') emit(0);  // Without column counts, ASL wants an offset for derivatives.
        emit(in_.finite_real());
        in_.end_line();
    }
    return terms;
}

void Screen::ranges(char letter, int count) {
    in_.end_line();
    emit(letter);
    for (int i = 0; i < count; ++i) {
        const char kind = in_.letter();
        if (kind == '5' && letter == 'r') {
            emit(kind, in_.integer());
            const int variable = in_.index(header_.variables + 1, "a complementary variable");
            if (variable == 0) in_.fail("complementary variables are counted from 1");
            emit(variable);
        } else if (kind >= '0' && kind <= '4') {
            const double lower = kind == '1' || kind == '3' ? -kInfinite : in_.real();
            double upper = kind == '0' || kind == '1' ? in_.real() : kInfinite;
            if (kind == '4') upper = lower;
            if (lower == kInfinite || upper == -kInfinite) {
                in_.fail("a bound is infinite on the wrong side");
            }
            emit('0', lower, upper);
        } else {
            in_.fail(fmt::format("the header promises {} lines in the {} segment", count, letter));
        }
        in_.end_line();
    }
}

void Screen::starting_values(char letter, int count) {
    const int entries = in_.index(count + 1, "the number of starting values");
    in_.end_line();
    if (letter == 'x') emit(letter, entries);
    for (int entry = 0; entry < entries; ++entry) {
        const int index = in_.index(count, "a starting value's index");
        const double value = in_.real();
        if (letter == 'x') emit(index, value);
        in_.end_line();
    }
}

void Screen::column_counts() {
    if (in_.integer() != header_.variables - 1) in_.fail("the k segment disagrees with the header");
    in_.end_line();
    for (int column = 1; column < header_.variables; ++column) {
        in_.integer();
        in_.end_line();
    }
}

/// Passes on the suffixes of variables that state ordered sets, as reals.
void Screen::suffix() {
    constexpr int kReal = 4;
    const int kind = in_.index(4 * kReal, "a suffix's kind");
    const int owners =
        std::array{header_.variables, header_.rows, header_.objectives, 1}[kind % kReal];
    const int entries = in_.integer();
    const std::string_view name = in_.word();
    in_.end_line();
    const bool wanted = kind % kReal == 0 && entries > 0 &&
                        (name == "sosno" || name == "ref" || name == "sos" || name == "sosref");
    if (wanted) {
        if (!suffixes_.insert(name).second)
            in_.fail(fmt::format("the suffix {} is repeated", name));
        emit('S', kReal, entries, static_cast<int>(name.size()));
        out_.segments += name;
    }
    Attendance members('S', wanted ? owners : 0);
    for (int entry = 0; entry < entries; ++entry) {
        const int index = in_.index(owners, "the index of a suffix's value");
        const double value = (kind / kReal) % 2 == 1 ? in_.real() : in_.integer();
        if (wanted && members.seen[index]) in_.fail("a variable is in two special ordered sets");
        if (wanted) emit(attend(members, index), value);
        in_.end_line();
    }
}

/// Only the name matters, for the refusal of the first call.
void Screen::imported_function() {
    const int index = in_.index(header_.imported_functions, "a function's index");
    in_.integer();  // Its type.
    in_.integer();  // Its number of arguments.
    imported_[index] = in_.word();
    in_.end_line();
}

void Screen::expression(std::string_view owner) {
    std::vector<int> awaited{1};  // The operands that each open operator still lacks.
    while (!awaited.empty()) {
        --awaited.back();
        switch (const char letter = in_.letter()) {
            case 'n':
            case 's':
            case 'l':
                emit('n', constant(letter));
                break;
            case 'v':
                emit('v', usable_variable());
                break;
            case 'o':
                awaited.push_back(operation(owner));
                break;
            case 'f':
                throw UserError(
                    UserError::Kind::kUnsupportedModel,
                    fmt::format(
                        "{} calls the imported function {}, which is not supported", owner,
                        imported_[in_.index(header_.imported_functions, "a function's index")]));
            default:
                in_.fail(fmt::format("an expression is incomplete before \"{}\"", letter));
        }
        in_.end_line();
        out_.nesting = std::max(out_.nesting, static_cast<int>(awaited.size()) - 1);
        if (out_.nesting > limits::kNesting) {
            throw UserError(
                UserError::Kind::kUnsupportedModel,
                fmt::format("{} is nested deeper than the limit of {}", owner, limits::kNesting));
        }
        while (!awaited.empty() && awaited.back() == 0) awaited.pop_back();
    }
}

double Screen::constant(char letter) {
    if (letter == 's') return in_.short_integer();
    if (letter == 'l') return in_.integer();
    if (letter != 'n') in_.fail("a slope or breakpoint is no constant");
    return in_.finite_real();
}

/// Returns the number of operands that are still to be read.
int Screen::operation(std::string_view owner) {
    const int opcode = numerical_form(in_.integer());
    const Operator* const found = find_operator(opcode);
    if (found == nullptr) in_.fail(fmt::format("there is no operator o{}", opcode));
    if (opcode == kPiecewiseLinear) {
        piecewise_linear_term();
        return 0;
    }
    if (opcode == kCount || opcode == kForAll || opcode == kExists) return list(opcode, 1);
    if (found->apply == nullptr) {
        throw UserError(UserError::Kind::kUnsupportedModel,
                        fmt::format("{} uses {}, which is not supported", owner, found->name));
    }
    if (found->arity == Operator::kList) return list(opcode, opcode == kSum ? 0 : 1);
    emit('o', opcode);
    return found->arity;
}

int Screen::list(int opcode, int least) {
    in_.end_line();
    const int count = in_.integer();
    if (count < least) in_.fail("a list has too few operands");
    if (opcode == kMinimum || opcode == kMaximum) {
        emit('o', opcode, count);
        return count;
    }
    if (opcode == kForAll || opcode == kExists) {
        emit('o', int{kAtMost}, 'n', opcode == kForAll ? count : 1.0);
    }
    emit('o', int{kSum}, std::max(count, 3));  // ASL wants at least three terms in a sum.
    for (int term = count; term < 3; ++term) emit('n', 0.0);
    return count;
}

/// Slopes and breakpoints by turns, and then a variable x. The term is 0 at 0, so it is the first
/// slope times x, plus each change of slope times max(x − b, 0) − max(−b, 0).
void Screen::piecewise_linear_term() {
    in_.end_line();
    const int slopes = in_.integer();
    if (slopes < 2) in_.fail("a piecewise-linear term has too few slopes");
    std::vector<double> numbers;
    while (std::ssize(numbers) < 2LL * slopes - 1) {
        in_.end_line();
        numbers.push_back(constant(in_.letter()));
    }
    in_.end_line();
    if (in_.letter() != 'v') in_.fail("a piecewise-linear term lacks its variable");
    const int x = usable_variable();
    emit('o', int{kSum}, slopes + 1, 'n', 0.0, 'o', int{kTimes}, 'n', numbers[0], 'v', x);
    for (std::size_t k = 1; k < numbers.size(); k += 2) {
        if (k > 1 && numbers[k] < numbers[k - 2]) in_.fail("the breakpoints are out of order");
        emit('o', int{kTimes}, 'o', int{kMinus}, 'n', numbers[k + 1], 'n', numbers[k - 1]);
        emit('o', int{kMinus}, 'o', int{kExcess}, 'v', x, 'n', numbers[k], 'n',
             std::max(-numbers[k], 0.0));
    }
}

int Screen::usable_variable() {
    const int index =
        in_.index(header_.variables + header_.defined_variables, "a variable's index");
    if (index >= header_.variables && !defined_.seen[index - header_.variables]) {
        in_.fail(fmt::format("the variable v{} is used before it is defined", index));
    }
    return index;
}

void Screen::check_complete() const {
    for (const Attendance* attendance :
         {&rows_, &logical_rows_, &objectives_, &defined_, &sides_, &bounds_}) {
        if (attendance == &sides_ && header_.rows == 0) continue;
        const std::vector<bool>& seen = attendance->seen;
        if (std::find(seen.begin(), seen.end(), false) != seen.end()) {
            in_.fail(fmt::format("a segment {} is missing; the file may have been cut short",
                                 attendance->letter));
        }
    }
    if (row_nonzeros_ != header_.row_nonzeros ||
        objective_nonzeros_ != header_.objective_nonzeros) {
        in_.fail(fmt::format(
            "the header declares {} and {} linear terms in constraints and objectives, but there "
            "are {} and {}; the file may have been cut short",
            header_.row_nonzeros, header_.objective_nonzeros, row_nonzeros_, objective_nonzeros_));
    }
}

}  // namespace

ScreenedFile screen(Scanner& scanner, const Header& header, const Names& names) {
    return Screen(scanner, header, names).run();
}

}  // namespace rltasl::nl
