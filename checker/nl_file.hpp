#pragma once

#include <string_view>
#include <vector>

#include "checker/interval.hpp"

namespace rltasl::check {

enum Opcode : int {
    kPlus = 0,
    kMinus = 1,
    kTimes = 2,
    kDivide = 3,
    kPower = 5,
    kMinimum = 11,
    kMaximum = 12,
    kAbs = 15,
    kNegate = 16,
    kSquareRoot = 39,
    kSum = 54,
    kNumber = -1,
    kVariable = -2,
};

struct Node {
    int opcode;
    int argument = 0;  ///< A variable's index, or an operator's number of operands.
    double number = 0;
};

/// A linear part plus an expression. Indices past the variables mean defined variables.
struct Function {
    std::vector<Node> linear;   ///< Variables, with their coefficients as numbers.
    std::vector<Node> postfix;  ///< Each operator follows its operands. Empty if not yet read.
};

/// Any two members that are not 0 are less than `order` places apart.
struct OrderedSet {
    int order;
    std::vector<int> members;
};

/// A model as its .nl file states it.
struct NlFile {
    std::vector<Interval> bounds;
    std::vector<bool> is_integer;
    std::vector<Function> defined;  ///< Each uses only those before it.
    std::vector<Function> rows;
    std::vector<Interval> sides;
    std::vector<int> complements;  ///< For each row, its complementary variable, or −1.
    std::vector<Function> objectives;
    std::vector<bool> is_maximised;
    std::vector<OrderedSet> sets;
};

/// Reads the text form or the binary one. Throws a Refusal that names the line or byte.
[[nodiscard]] NlFile read_nl(std::string_view bytes);

[[noreturn]] void refuse_operator(int opcode);

}  // namespace rltasl::check
