#include "expression/evaluation.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>

#include "expression/arithmetic.hpp"

namespace rltasl::nl {
namespace {

constexpr auto kApply = [](int opcode, auto operands) { return apply_operator(opcode, operands); };

template <typename Scalar, typename Apply>
Scalar evaluate(const Problem& problem, const Function& function, const Point& point,
                const std::vector<Scalar>& defined, Apply apply) {
    const auto value_of = [&](int j) {
        const int first_defined = problem.variables.size();
        return j < first_defined ? Scalar(point[VariableId{j}]) : defined[j - first_defined];
    };
    std::vector<Scalar> stack;
    for (const Node& node : function.postfix) {
        if (node.opcode == kNumber) {
            stack.emplace_back(node.number);
        } else if (node.opcode == kVariable) {
            stack.push_back(value_of(node.argument));
        } else {
            Scalar result = apply(node.opcode, std::span<const Scalar>(stack).last(node.argument));
            stack.resize(stack.size() - node.argument);
            stack.push_back(std::move(result));
        }
    }
    for (const LinearTerm& term : function.linear)
        stack.push_back(Scalar(term.coefficient) * value_of(term.variable));
    return apply_operator(kSum, std::span<const Scalar>(stack));
}

template <typename Scalar, typename Apply>
void define(const Problem& problem, const Point& point, std::vector<Scalar>& defined, Apply apply) {
    if (!defined.empty()) return;
    defined.resize(problem.defined.size());
    for (const int k : problem.definition_order)
        defined[k] = evaluate(problem, problem.defined[k], point, defined, apply);
}

/// For each operator in turn, a jump's value, and otherwise only whether it has one.
template <typename Scalar, typename Apply = decltype(kApply)>
std::vector<double> decisions(const Problem& problem, const Function& objective, const Point& point,
                              Apply apply = kApply) {
    std::vector<double> outcomes;
    const auto noting = [&](int opcode, std::span<const Scalar> operands) {
        Scalar result = apply(opcode, operands);
        double value = kInfinity;
        if constexpr (std::is_same_v<Scalar, double>) {
            value = result;
        } else if (result.is_finite()) {
            value = result.nearest();
        }
        outcomes.push_back(!std::isfinite(value) ? kInfinity : is_jump(opcode) ? value : 0);
        return result;
    };
    std::vector<Scalar> defined;
    define(problem, point, defined, noting);
    for (const Row& row : problem.rows) evaluate(problem, row.body, point, defined, noting);
    evaluate(problem, objective, point, defined, noting);
    return outcomes;
}

}  // namespace

Evaluation::Evaluation(const Problem& problem, Point point, Functions functions)
    : problem_(&problem), point_(std::move(point)), functions_(functions) {}

template <typename Decide>
auto Evaluation::refine(const Function& function, Decide decide) {
    const auto apply = [&]<typename Scalar>(int opcode, std::span<const Scalar> operands) {
        if (functions_ == Functions::kExact || !is_elementary(opcode))
            return apply_operator(opcode, operands);
        if (!is_sharp(operands[0].enclosure())) return Scalar(std::nan(""));
        const std::array rounded{operands[0].nearest()};
        return Scalar(apply_operator(opcode, std::span<const double>(rounded)));
    };
    define(*problem_, point_, defined_, apply);
    auto verdict = decide(evaluate(*problem_, function, point_, defined_, apply));
    for (std::size_t level = 0; !verdict && level < kBits.size(); ++level) {
        const Enclosure::Precision precision(kBits[level]);
        define(*problem_, point_, precisely_defined_[level], apply);
        verdict = decide(evaluate(*problem_, function, point_, precisely_defined_[level], apply));
    }
    return verdict;
}

std::optional<double> Evaluation::value(const Function& function) {
    return refine(function, [](const auto& value) {
        return is_sharp(value.enclosure()) ? std::optional(value.nearest() + 0.0) : std::nullopt;
    });
}

bool Evaluation::has_one_reading(const Function& objective) const {
    const std::vector<double> in_doubles = decisions<double>(*problem_, objective, point_);
    if (decisions<Ball>(*problem_, objective, point_) == in_doubles) return true;
    const Enclosure::Precision precision(kBits.back());
    const std::vector<double> own = decisions<Enclosure>(*problem_, objective, point_);
    return own == in_doubles ||
           own == decisions<Enclosure>(*problem_, objective, point_, apply_unrounded);
}

std::optional<double> Evaluation::bound_to_reach(const Row& row) {
    const std::optional<double> body = row.complements ? value(row.body) : std::nullopt;
    if (!body) return std::nullopt;
    const double x = point_[*row.complements];
    const auto [lower, upper] = problem_->variables[*row.complements].bounds;
    const double bound = *body > 0 ? lower : upper;
    const bool is_inside = lower < x && x < upper;
    return is_inside && std::abs(x - bound) < std::abs(*body) ? std::optional(bound) : std::nullopt;
}

std::optional<Residual> Evaluation::residual(const Row& row) {
    Interval sides = row.sides;
    if (row.complements) {
        const double x = point_[*row.complements];
        if (const std::optional<double> bound = bound_to_reach(row))
            return Residual{{*bound - x, *bound - x}, *bound};
        const auto [lower, upper] = problem_->variables[*row.complements].bounds;
        sides = {x == upper ? -kInfinity : 0, x == lower ? kInfinity : 0};
    }
    return refine(row.body, [&](const auto& value) { return decided_residual(value, sides); });
}

}  // namespace rltasl::nl
