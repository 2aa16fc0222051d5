#include "expression/polynomial_form.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/user_error.hpp"

namespace rltasl::nl {
namespace {

using Postfix = std::vector<Node>;

Postfix literal(double value) { return {{kNumber, 0, value}}; }

Postfix applied(int opcode, Postfix a, const Postfix& b) {
    a.insert(a.end(), b.begin(), b.end());
    a.push_back({opcode, 2});
    return a;
}

bool has_variable(std::span<const Node> postfix) {
    return std::ranges::find(postfix, kVariable, &Node::opcode) != postfix.end();
}

/// For each defined variable, whether the rows or the objective depend on it.
std::vector<bool> needed_definitions(const Problem& problem, const Objective& objective) {
    const int first = problem.variables.size();
    const int count = static_cast<int>(problem.defined.size());
    std::vector<bool> is_needed(count);
    const auto mark = [&](const Function& function, int own) {
        const auto need = [&](int j) {
            if (j >= first + own) {
                throw UserError(UserError::Kind::kUnsupportedModel,
                                "a defined variable uses one of a higher index");
            }
            if (j >= first) is_needed[j - first] = true;
        };
        for (const Node& node : function.postfix) {
            if (node.opcode == kVariable) need(node.argument);
        }
        for (const LinearTerm& term : function.linear) need(term.variable);
    };
    mark(objective.body, count);
    for (const Row& row : problem.rows) mark(row.body, count);
    for (int k = count - 1; k >= 0; --k) {
        if (is_needed[k]) mark(problem.defined[k], k);
    }
    return is_needed;
}

/// The degree that multiplying out `function` can reach, and the same for each part of it, must be
/// within the limit of docs/certificate-format.md. So must every exponent.
double checked_degree(const Function& function, std::span<const double> of_variables) {
    constexpr double kHighestDegree = 256;
    std::vector<double> stack;
    for (const Node& node : function.postfix) {
        const bool is_leaf = node.opcode == kNumber || node.opcode == kVariable;
        const std::span<const double> operands = std::span(stack).last(is_leaf ? 0 : node.argument);
        const double exponent = node.opcode == kPower ? (&node - 1)->number : 1;
        double degree = node.opcode == kVariable ? of_variables[node.argument] : 0;
        for (const double own : operands)
            degree = node.opcode == kTimes ? degree + own : std::max(degree, own * exponent);
        if (std::max(degree, exponent) > kHighestDegree) {
            throw UserError(UserError::Kind::kUnsupportedModel,
                            fmt::format("it has a degree or an exponent above {}", kHighestDegree));
        }
        stack.resize(stack.size() - operands.size());
        stack.push_back(degree);
    }
    double degree = stack.empty() ? 0 : stack.back();
    for (const LinearTerm& term : function.linear)
        degree = std::max(degree, of_variables[term.variable]);
    return degree;
}

/// The solver's own limit on the degree does not see through the variables that it adds.
void check_degrees(const Problem& form) {
    std::vector<double> degrees(form.variables.size() + form.defined.size(), 1);
    for (const int k : form.definition_order)
        degrees[form.variables.size() + k] = checked_degree(form.defined[k], degrees);
    for (const Row& row : form.rows) checked_degree(row.body, degrees);
    checked_degree(form.objectives[0].body, degrees);
}

/// Until `finish`, the new variables have the indices -1, -2, ..., since those past the problem's
/// own mean defined variables.
class Rewriter {
  public:
    explicit Rewriter(Problem problem)
        : problem_(std::move(problem)), own_variables_(problem_.variables.size()) {}

    [[nodiscard]] Problem rewritten(Objective objective) && {
        const std::vector<bool> is_needed = needed_definitions(problem_, objective);
        problem_.definition_order.clear();
        for (int k = 0; k < std::ssize(is_needed); ++k) {
            const Function defined = std::exchange(problem_.defined[k], {});
            Function plain = is_needed[k] ? rewritten(defined, "a defined variable") : Function();
            problem_.defined[k] = std::move(plain);
            problem_.definition_order.push_back(k);
        }
        for (Row& row : problem_.rows) row.body = rewritten(row.body, row.name);
        objective.body = rewritten(objective.body, objective.name);
        problem_.objectives = {std::move(objective)};
        for (Row& row : problem_.rows) {
            if (row.complements) add_complementarity(row);
        }
        return std::move(*this).finish();
    }

  private:
    [[nodiscard]] Function rewritten(const Function& function, std::string_view owner) {
        owner_ = owner;
        Postfix out;
        std::vector<std::size_t> starts;  // Of the operands that are waiting for their operator.
        for (const Node& node : function.postfix) {
            const bool is_leaf = node.opcode == kNumber || node.opcode == kVariable;
            const std::size_t first = starts.size() - (is_leaf ? 0 : node.argument);
            starts.push_back(out.size());
            const auto operand = [&](int k) {
                return std::span(out).subspan(starts[first + k],
                                              starts[first + k + 1] - starts[first + k]);
            };
            if (is_leaf || is_polynomial(node.opcode, operand(node.argument - 1))) {
                out.push_back(node);
            } else {
                std::vector<Postfix> operands;
                operands.reserve(node.argument);
                for (int k = 0; k < node.argument; ++k)
                    operands.emplace_back(operand(k).begin(), operand(k).end());
                const Postfix value = replacement(node.opcode, std::move(operands));
                out.resize(starts[first]);
                out.insert(out.end(), value.begin(), value.end());
            }
            starts.resize(first + 1);
        }
        return {function.linear, std::move(out)};
    }

    [[nodiscard]] static bool is_polynomial(int opcode, std::span<const Node> last_operand) {
        if (opcode == kDivide) return !has_variable(last_operand);
        if (opcode == kPower) {
            const double k = last_operand[0].number;
            return last_operand.size() == 1 && last_operand[0].opcode == kNumber && k >= 0 &&
                   k == std::trunc(k);
        }
        return opcode == kPlus || opcode == kMinus || opcode == kTimes || opcode == kNegate ||
               opcode == kSum;
    }

    [[nodiscard]] Postfix replacement(int opcode, std::vector<Postfix> operands) {
        Postfix p = std::move(operands[0]);
        if (opcode == kSquareRoot) return power(kept(std::move(p)), 0.5);
        if (opcode == kPower) {
            if (operands[1].size() != 1 || has_variable(operands[1])) {
                refuse("an exponent that is not a plain number");
            }
            return power(kept(std::move(p)), operands[1][0].number);
        }
        if (opcode == kDivide) {
            Postfix t = add_variable({});
            add_row(applied(kMinus, applied(kTimes, t, kept(operands[1])), p), {0, 0});
            return t;
        }
        if (opcode == kAbs) {
            const auto [u, v] = add_parts(p);
            return applied(kPlus, u, v);
        }
        if (opcode != kMaximum && opcode != kMinimum) refuse(find_operator(opcode)->name);
        for (const Postfix& q : std::span(operands).subspan(1)) {
            p = named(std::move(p));
            const auto [u, v] = add_parts(applied(kMinus, q, p));
            p = opcode == kMaximum ? applied(kPlus, p, u) : applied(kMinus, p, v);
        }
        return p;
    }

    [[nodiscard]] Postfix power(const Postfix& base, double exponent) {
        constexpr double kHighestRoot = 8;
        double k = 1;
        while (k <= kHighestRoot && k * exponent != std::trunc(k * exponent)) k *= 2;
        if (k > kHighestRoot) refuse(fmt::format("the exponent {}, no multiple of 1/8", exponent));
        Postfix t = add_variable(k > 1 ? Interval{0, kInfinity} : Interval{});
        const Postfix left = applied(kPower, t, literal(k));
        const Postfix right = applied(kPower, base, literal(std::abs(k * exponent)));
        if (exponent > 0) {
            add_row(applied(kMinus, left, right), {0, 0});
        } else {
            add_row(applied(kTimes, left, right), {1, 1});
        }
        if (k > 1) add_row(base, {0, kInfinity});
        return t;
    }

    [[nodiscard]] std::pair<Postfix, Postfix> add_parts(const Postfix& p) {
        const Postfix u = add_variable({0, kInfinity});
        const Postfix v = add_variable({0, kInfinity});
        add_row(applied(kMinus, applied(kMinus, u, v), p), {0, 0});
        problem_.ordered_sets.push_back({1, {id_of(u), id_of(v)}});
        return {u, v};
    }

    void add_complementarity(Row& row) {
        owner_ = row.name;
        const VariableId x = *std::exchange(row.complements, std::nullopt);
        row.sides = {};
        const auto [u, v] = add_parts(named(row.body));
        const auto add_side = [&](const Postfix& part, double bound, int opcode) {
            if (std::isinf(bound)) {
                problem_.variables[id_of(part)].bounds = {0, 0};
                return;
            }
            const Postfix distance = add_variable({0, kInfinity});
            add_row(applied(opcode, {{kVariable, index(x)}}, distance), {bound, bound});
            problem_.ordered_sets.push_back({1, {id_of(part), id_of(distance)}});
        };
        add_side(u, problem_.variables[x].bounds.lower, kMinus);
        add_side(v, problem_.variables[x].bounds.upper, kPlus);
    }

    /// A defined variable for it, since copies of nested operands would multiply.
    [[nodiscard]] Postfix named(Function function) {
        const int k = static_cast<int>(problem_.defined.size());
        problem_.defined.push_back(std::move(function));
        problem_.definition_order.push_back(k);
        return {{kVariable, own_variables_ + k}};
    }
    [[nodiscard]] Postfix named(Postfix postfix) { return named(Function{{}, std::move(postfix)}); }

    /// As a variable, a divisor or a base has a range from which FBBT can find that of the result.
    [[nodiscard]] Postfix kept(Postfix postfix) {
        return named(Function{{}, std::move(postfix), true});
    }

    [[nodiscard]] Postfix add_variable(Interval bounds) {
        problem_.variables.push_back({.bounds = bounds, .name = "a function in " + owner_});
        return {{kVariable, own_variables_ - problem_.variables.size()}};
    }

    [[nodiscard]] VariableId id_of(const Postfix& added) const {
        return VariableId{own_variables_ - 1 - added[0].argument};
    }

    void add_row(Postfix body, Interval sides) {
        rows_.push_back({.body = {{}, std::move(body)}, .sides = sides, .name = owner_});
    }

    [[nodiscard]] Problem finish() && {
        const int added = problem_.variables.size() - own_variables_;
        const auto renumber = [&](int& j) {
            j = j < 0 ? own_variables_ - 1 - j : j < own_variables_ ? j : j + added;
        };
        const auto renumber_all = [&](Function& function) {
            for (LinearTerm& term : function.linear) renumber(term.variable);
            for (Node& node : function.postfix) {
                if (node.opcode == kVariable) renumber(node.argument);
            }
        };
        std::ranges::move(rows_, std::back_inserter(problem_.rows));
        for (Row& row : problem_.rows) renumber_all(row.body);
        for (Function& defined : problem_.defined) renumber_all(defined);
        renumber_all(problem_.objectives[0].body);
        return std::move(problem_);
    }

    [[noreturn]] void refuse(std::string_view culprit) const {
        throw UserError(UserError::Kind::kUnsupportedModel,
                        fmt::format("{} has {}, for which proofs have no rule", owner_, culprit));
    }

    Problem problem_;
    int own_variables_;
    std::vector<Row> rows_;  ///< The new ones.
    std::string owner_;
};

}  // namespace

Problem polynomial_form(const Problem& problem, const Objective& objective) {
    Problem form = Rewriter(problem).rewritten(objective);
    check_degrees(form);
    return form;
}

}  // namespace rltasl::nl
