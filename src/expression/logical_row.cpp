#include "expression/logical_row.hpp"

#include <utility>

namespace rltasl::nl {

Row logical_row(std::vector<Node> condition, std::string name) {
    // In postfix, "if c then a ≤ b else true" ends with the comparison, a 1 and the if.
    const auto last = condition.end() - 1;
    const bool is_indicator =
        last->opcode == kIf && last[-1].opcode == kNumber && last[-1].number != 0;
    Node& comparison = is_indicator ? last[-2] : *last;
    Interval sides{1, kInfinity};
    if (comparison.opcode == kAtMost || comparison.opcode == kAtLeast ||
        comparison.opcode == kEqual) {
        sides = {comparison.opcode == kAtMost ? -kInfinity : 0,
                 comparison.opcode == kAtLeast ? kInfinity : 0};
        comparison.opcode = kMinus;
        if (is_indicator) last[-1].number = 0;
    }
    return {.body = {.postfix = std::move(condition)}, .sides = sides, .name = std::move(name)};
}

}  // namespace rltasl::nl
