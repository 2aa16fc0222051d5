#include "expression/operators.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace rltasl::nl {
namespace {

long double truth(bool holds) { return holds ? 1 : 0; }

constexpr auto kOperators = std::to_array<Operator>({
    {kPlus, "+", 2, [](Operands x) { return x[0] + x[1]; }},
    {kMinus, "-", 2, [](Operands x) { return x[0] - x[1]; }},
    {kTimes, "*", 2, [](Operands x) { return x[0] * x[1]; }},
    {kDivide, "/", 2, [](Operands x) { return x[0] / x[1]; }},
    {4, "mod", 2, [](Operands x) { return std::fmod(x[0], x[1]); }},
    {kPower, "^", 2, [](Operands x) { return std::pow(x[0], x[1]); }},
    {kExcess, "less", 2, [](Operands x) { return std::fdim(x[0], x[1]); }},
    {kMinimum, "min", Operator::kList,
     [](Operands x) { return *std::min_element(x.begin(), x.end()); }},
    {kMaximum, "max", Operator::kList,
     [](Operands x) { return *std::max_element(x.begin(), x.end()); }},
    {kFloor, "floor", 1, [](Operands x) { return std::floor(x[0]); }},
    {kCeiling, "ceil", 1, [](Operands x) { return std::ceil(x[0]); }},
    {kAbs, "abs", 1, [](Operands x) { return std::abs(x[0]); }},
    {kNegate, "-", 1, [](Operands x) { return -x[0]; }},
    {kOr, "or", 2, [](Operands x) { return truth(x[0] != 0 || x[1] != 0); }},
    {kAnd, "and", 2, [](Operands x) { return truth(x[0] != 0 && x[1] != 0); }},
    {kLess, "<", 2, [](Operands x) { return truth(x[0] < x[1]); }},
    {kAtMost, "<=", 2, [](Operands x) { return truth(x[0] <= x[1]); }},
    {kEqual, "==", 2, [](Operands x) { return truth(x[0] == x[1]); }},
    {kAtLeast, ">=", 2, [](Operands x) { return truth(x[0] >= x[1]); }},
    {kGreater, ">", 2, [](Operands x) { return truth(x[0] > x[1]); }},
    {kUnequal, "!=", 2, [](Operands x) { return truth(x[0] != x[1]); }},
    {kNot, "not", 1, [](Operands x) { return truth(x[0] == 0); }},
    {kIf, "if", 3, [](Operands x) { return x[0] != 0 ? x[1] : x[2]; }},
    {kTanh, "tanh", 1, [](Operands x) { return std::tanh(x[0]); }},
    {kTan, "tan", 1, [](Operands x) { return std::tan(x[0]); }},
    {kSquareRoot, "sqrt", 1, [](Operands x) { return std::sqrt(x[0]); }},
    {kSinh, "sinh", 1, [](Operands x) { return std::sinh(x[0]); }},
    {kSin, "sin", 1, [](Operands x) { return std::sin(x[0]); }},
    {kLog10, "log10", 1, [](Operands x) { return std::log10(x[0]); }},
    {kLog, "log", 1, [](Operands x) { return std::log(x[0]); }},
    {kExp, "exp", 1, [](Operands x) { return std::exp(x[0]); }},
    {kCosh, "cosh", 1, [](Operands x) { return std::cosh(x[0]); }},
    {kCos, "cos", 1, [](Operands x) { return std::cos(x[0]); }},
    {kAtanh, "atanh", 1, [](Operands x) { return std::atanh(x[0]); }},
    {48, "atan2", 2, [](Operands x) { return std::atan2(x[0], x[1]); }},
    {kAtan, "atan", 1, [](Operands x) { return std::atan(x[0]); }},
    {kAsinh, "asinh", 1, [](Operands x) { return std::asinh(x[0]); }},
    {kAsin, "asin", 1, [](Operands x) { return std::asin(x[0]); }},
    {kAcosh, "acosh", 1, [](Operands x) { return std::acosh(x[0]); }},
    {kAcos, "acos", 1, [](Operands x) { return std::acos(x[0]); }},
    {kSum, "sum", Operator::kList,
     [](Operands x) { return std::accumulate(x.begin(), x.end(), 0.0L); }},
    {55, "div", 2, [](Operands x) { return std::trunc(x[0] / x[1]); }},
    {56, "precision"},
    {57, "round"},
    {58, "trunc"},
    {59, "count"},
    {60, "numberof"},
    {61, "numberof"},
    {62, "atleast"},
    {63, "atmost"},
    {64, "a piecewise-linear term"},
    {65, "if"},
    {66, "exactly"},
    {67, "!atleast"},
    {68, "!atmost"},
    {69, "!exactly"},
    {70, "forall"},
    {71, "exists"},
    {72, "==>"},
    {73, "<==>"},
    {74, "alldiff"},
    {75, "!alldiff"},
});

}  // namespace

const Operator* find_operator(int opcode) {
    const auto* const found =
        std::find_if(kOperators.begin(), kOperators.end(),
                     [&](const Operator& entry) { return entry.opcode == opcode; });
    return found == kOperators.end() ? nullptr : found;
}

}  // namespace rltasl::nl
