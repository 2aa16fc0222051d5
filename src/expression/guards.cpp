#include "expression/guards.hpp"

#include <algorithm>

namespace rltasl::nl {

std::vector<Guard> guards_in(std::span<const Node> postfix) {
    if (std::ranges::none_of(postfix, is_guarding, &Node::opcode)) return {};
    std::vector<Guard> guards(postfix.size(), Guard::kNone);
    std::vector<std::size_t> starts;  // Of the operands that are waiting for their operator.
    for (std::size_t k = 0; k < postfix.size(); ++k) {
        const int opcode = postfix[k].opcode;
        const int count = opcode == kNumber || opcode == kVariable ? 0 : postfix[k].argument;
        const std::span<const std::size_t> operands = std::span(starts).last(count);
        if (is_guarding(opcode))
            guards[operands[1]] = opcode == kOr ? Guard::kIfFalse : Guard::kIfTrue;
        if (opcode == kIf) guards[operands[2]] = Guard::kElse;
        const std::size_t start = count == 0 ? k : operands[0];
        starts.resize(starts.size() - count);
        starts.push_back(start);
    }
    return guards;
}

}  // namespace rltasl::nl
