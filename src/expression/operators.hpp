#pragma once

#include <span>
#include <string_view>

namespace rltasl::nl {

/// The opcodes of the .nl format that are treated by name.
enum Opcode : int {
    kPlus = 0,
    kMinus = 1,
    kTimes = 2,
    kDivide = 3,
    kPower = 5,
    kExcess = 6,
    kMinimum = 11,
    kMaximum = 12,
    kFloor = 13,
    kCeiling = 14,
    kAbs = 15,
    kNegate = 16,
    kOr = 20,
    kAnd = 21,
    kLess = 22,
    kAtMost = 23,
    kEqual = 24,
    kAtLeast = 28,
    kGreater = 29,
    kUnequal = 30,
    kNot = 34,
    kIf = 35,
    kTanh = 37,
    kTan = 38,
    kSquareRoot = 39,
    kSinh = 40,
    kSin = 41,
    kLog10 = 42,
    kLog = 43,
    kExp = 44,
    kCosh = 45,
    kCos = 46,
    kAtanh = 47,
    kAtan = 49,
    kAsinh = 50,
    kAsin = 51,
    kAcosh = 52,
    kAcos = 53,
    kSum = 54,
    kNumber = 80,
    kVariable = 82,
};

using Operands = std::span<const long double>;

struct Operator {
    static constexpr int kList = -1;

    int opcode;
    std::string_view name;
    int arity = 0;                             ///< kList if the file gives the count.
    long double (*apply)(Operands) = nullptr;  ///< Null if it is refused even on constants.
};

/// Null if the format has no such operator.
[[nodiscard]] const Operator* find_operator(int opcode);

}  // namespace rltasl::nl
