#include "asl_driver/nl/expression_screen.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "expression/limits.hpp"
#include "expression/operators.hpp"
#include "support/user_error.hpp"

namespace rltasl::nl {
namespace {

/// Opcodes that are passed on in terms of others.
constexpr int kCount = 59;
constexpr int kPiecewiseLinear = 64;
constexpr int kForAll = 70;
constexpr int kExists = 71;
constexpr int kImplies = 72;
constexpr int kEquivalent = 73;

bool gives_truth(int opcode) {
    return (opcode >= kOr && opcode <= kNot) || opcode == kForAll || opcode == kExists;
}

/// A logical operator is a numerical one on zeros and ones: ==> is an if, and `atleast k` compares
/// k with a count.
int numerical_form(int opcode) {
    static const std::map<int, int> kForms{{62, kAtMost},   {63, kAtLeast},       {66, kEqual},
                                           {67, kGreater},  {68, kLess},          {69, kUnequal},
                                           {kImplies, kIf}, {kEquivalent, kEqual}};
    const auto found = kForms.find(opcode);
    return found == kForms.end() ? opcode : found->second;
}

}  // namespace

void ExpressionScreen::note_imported_function() {
    const int index = in_.index(header_.imported_functions, "a function's index");
    in_.integer();  // Its type.
    in_.integer();  // Its number of arguments.
    imported_[index] = in_.word();
    in_.end_line();
}

void ExpressionScreen::screen(std::string_view owner) {
    std::vector<Open> open{{1, false}};
    while (!open.empty()) {
        --open.back().awaited;
        const bool wants_truth = open.back().wants_truth;
        const char letter = in_.letter();
        if (wants_truth && letter != 'o') test_against_zero();
        switch (letter) {
            case 'n':
            case 's':
            case 'l':
                out_.emit('n', constant(letter));
                break;
            case 'v': {
                const int variable = usable_variable();
                out_.emit('v', variable);
                if (variable < header_.variables)
                    out_.use.expression_end = std::max(out_.use.expression_end, variable + 1);
                break;
            }
            case 'o':
                open.push_back(operation(owner, wants_truth));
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
        out_.nesting = std::max(out_.nesting, static_cast<int>(open.size()) - 1);
        if (out_.nesting > limits::kNesting) {
            throw UserError(
                UserError::Kind::kUnsupportedModel,
                fmt::format("{} is nested deeper than the limit of {}", owner, limits::kNesting));
        }
        while (!open.empty() && open.back().awaited == 0) open.pop_back();
    }
}

double ExpressionScreen::constant(char letter) {
    if (letter == 's') return in_.short_integer();
    if (letter == 'l') return in_.integer();
    if (letter != 'n') in_.fail("a slope or breakpoint is no constant");
    return in_.finite_real();
}

/// To ASL, any operand other than 0 is true.
void ExpressionScreen::test_against_zero() { out_.emit('o', int{kUnequal}, 'n', 0.0); }

ExpressionScreen::Open ExpressionScreen::operation(std::string_view owner, bool wants_truth) {
    const int written = in_.integer();
    const int opcode = numerical_form(written);
    const Operator* const found = find_operator(opcode);
    if (found == nullptr) in_.fail(fmt::format("there is no operator o{}", opcode));
    if (wants_truth && !gives_truth(opcode) && written != kImplies) test_against_zero();
    if (opcode == kPiecewiseLinear) {
        piecewise_linear_term();
        return {0, false};
    }
    if (opcode == kCount || opcode == kForAll || opcode == kExists) return {list(opcode, 1), true};
    if (found->apply == nullptr) {
        throw UserError(UserError::Kind::kUnsupportedModel,
                        fmt::format("{} uses {}, which is not supported", owner, found->name));
    }
    if (found->arity == Operator::kList) return {list(opcode, opcode == kSum ? 0 : 1), false};
    out_.emit('o', opcode);
    return {found->arity, written == kEquivalent || (written == kImplies && wants_truth)};
}

int ExpressionScreen::list(int opcode, int least) {
    in_.end_line();
    const int count = in_.integer();
    if (count < least) in_.fail("a list has too few operands");
    if (opcode == kMinimum || opcode == kMaximum) {
        out_.emit('o', opcode, count);
        return count;
    }
    if (opcode == kForAll || opcode == kExists) {
        out_.emit('o', int{kAtMost}, 'n', opcode == kForAll ? count : 1.0);
    }
    out_.emit('o', int{kSum}, std::max(count, 3));  // ASL wants at least three terms in a sum.
    for (int term = count; term < 3; ++term) out_.emit('n', 0.0);
    return count;
}

/// Slopes and breakpoints by turns, and then a variable x. The term is 0 at 0, so it is the first
/// slope times x, plus each change of slope times max(x − b, 0) − max(−b, 0).
void ExpressionScreen::piecewise_linear_term() {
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
    out_.emit('o', int{kSum}, slopes + 1, 'n', 0.0, 'o', int{kTimes}, 'n', numbers[0], 'v', x);
    for (std::size_t k = 1; k < numbers.size(); k += 2) {
        if (k > 1 && numbers[k] < numbers[k - 2]) in_.fail("the breakpoints are out of order");
        out_.emit('o', int{kTimes}, 'o', int{kMinus}, 'n', numbers[k + 1], 'n', numbers[k - 1]);
        out_.emit('o', int{kMinus}, 'o', int{kExcess}, 'v', x, 'n', numbers[k], 'n',
                  std::max(-numbers[k], 0.0));
    }
}

int ExpressionScreen::usable_variable() {
    const int index =
        in_.index(header_.variables + header_.defined_variables, "a variable's index");
    if (index >= header_.variables && !is_defined_[index - header_.variables]) {
        in_.fail(fmt::format("the variable v{} is used before it is defined", index));
    }
    return index;
}

}  // namespace rltasl::nl
