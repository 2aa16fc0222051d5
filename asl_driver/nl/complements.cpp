#include "asl_driver/nl/complements.hpp"

#include <fmt/format.h>

#include <set>

namespace rltasl::nl {
namespace {

constexpr int kHasLower = 1;
constexpr int kHasUpper = 2;

std::optional<VariableId> lone_variable(const Function& body) {
    const bool is_lone = body.linear.size() == 1 && body.linear[0].coefficient == 1 &&
                         body.postfix.size() == 1 && body.postfix[0].opcode == kNumber &&
                         body.postfix[0].number == 0;
    return is_lone ? std::optional(VariableId{body.linear[0].variable}) : std::nullopt;
}

}  // namespace

void reconcile_complements(Problem& problem, std::span<const ComplementLine> lines,
                           const Scanner& scanner) {
    std::set<VariableId> taken;
    for (const ComplementLine& line : lines) taken.insert(*problem.rows[line.row].complements);
    for (const auto& [row, stated, place] : lines) {
        const Variable& x = problem.variables[*problem.rows[row].complements];
        const int finite = (x.bounds.lower > -kInfinity ? kHasLower : 0) +
                           (x.bounds.upper < kInfinity ? kHasUpper : 0);
        if ((finite & ~stated) == 0) continue;
        // Pyomo gives the row a free variable of its own, and leaves x a second bound that is no
        // part of the condition. Once that variable has k's sign, the bound cannot be taken for
        // one.
        const std::optional<VariableId> own = lone_variable(problem.rows[row].body);
        if ((stated == kHasLower || stated == kHasUpper) && own && !taken.contains(*own) &&
            problem.variables[*own].bounds == Interval{}) {
            Interval& range = problem.variables[*own].bounds;
            (stated == kHasLower ? range.lower : range.upper) = 0;
            continue;
        }
        scanner.fail_at(place, fmt::format("the complementarity has two readings, since it leaves "
                                           "out a bound of {}; state that bound as a constraint",
                                           x.name));
    }
}

}  // namespace rltasl::nl
