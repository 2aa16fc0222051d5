#include "expression/expander.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "expression/arithmetic.hpp"

namespace rltasl {
namespace {

/// Calls `visit` with the number of each defined variable that occurs in `function`.
template <typename Visitor>
void for_each_defined(const nl::Problem& problem, const nl::Function& function, Visitor visit) {
    const int first = problem.variables.size();
    for (const nl::Node& node : function.postfix) {
        if (node.opcode == nl::kVariable && node.argument >= first) visit(node.argument - first);
    }
    for (const nl::LinearTerm& term : function.linear) {
        if (term.variable >= first) visit(term.variable - first);
    }
}

/// The terms that multiplying out may make: a fixed allowance, and a few for each node of the file.
std::int64_t expansion_budget(const nl::Problem& problem, const nl::Function& objective) {
    std::size_t nodes = objective.postfix.size();
    for (const nl::Row& row : problem.rows) nodes += row.body.postfix.size();
    for (const nl::Function& defined : problem.defined) nodes += defined.postfix.size();
    return 2'000'000 + 2 * static_cast<std::int64_t>(nodes);
}

bool is_constant(const Expansion& expansion) { return expansion.polynomial.degree() == 0; }

}  // namespace

Expander::Sum Expander::Sum::of(const Expansion& expansion) {
    return {expansion.polynomial.terms(), expansion.range,    false,
            expansion.is_partial,         expansion.is_truth, expansion.factors,
            expansion.conditions};
}

Expansion Expander::Sum::collected() && {
    if (negated) {
        for (ExactTerm& term : terms) term.coefficient = -term.coefficient;
    }
    return {ExactPolynomial(std::move(terms)), range, is_partial, is_truth, factors, conditions};
}

void Expander::Sum::negate() {
    negated = !negated;
    is_truth = false;
    range = -range;
}

void Expander::Sum::add(Sum other) {
    if (other.terms.size() > terms.size()) std::swap(*this, other);
    range = range + other.range;
    is_partial |= other.is_partial;
    is_truth = false;
    factors = std::max(factors, other.factors);
    conditions = std::max(conditions, other.conditions);
    for (ExactTerm& term : other.terms) {
        if (negated != other.negated) term.coefficient = -term.coefficient;
        terms.push_back(std::move(term));
    }
}

Expander::Expander(const nl::Problem& problem, const nl::Function& objective, ExactModel& model,
                   bool keeps_squares, const Deadline& deadline)
    : problem_(&problem),
      objective_(&objective),
      uses_(problem.defined.size()),
      rank_(problem.defined.size()),
      defined_(problem.defined.size()),
      algebra_(model, expansion_budget(problem, objective), keeps_squares, deadline) {
    const auto count = [&](int k) { ++uses_[k]; };
    for_each_defined(problem, objective, count);
    for (const nl::Row& row : problem.rows) for_each_defined(problem, row.body, count);
    for (const nl::Function& defined : problem.defined) for_each_defined(problem, defined, count);
    for (int place = 0; place < std::ssize(rank_); ++place)
        rank_[problem.definition_order[place]] = place;
}

Expansion Expander::expand(const nl::Function& function, std::string_view owner) {
    algebra_.set_owner(owner);
    functions_.set_in_objective(&function == objective_);
    expand_definitions_in(function);
    Expansion expansion = evaluate(function).collected();
    algebra_.check_finite(expansion.polynomial);
    if (results_.count() > 0)
        expansion.polynomial = results_.with_products_joined(expansion.polynomial);
    functions_.add_cones();
    return expansion;
}

/// A defined variable is expanded when it is first needed, so that one which only another objective
/// uses adds nothing to the model. Chains of them can be too long for recursion.
void Expander::expand_definitions_in(const nl::Function& function) {
    std::vector<int> needed;
    const auto need = [&](int k) {
        if (defined_[k]) return;
        defined_[k].emplace();
        needed.push_back(k);
    };
    for_each_defined(*problem_, function, need);
    for (std::size_t next = 0; next < needed.size();) {
        for_each_defined(*problem_, problem_->defined[needed[next++]], need);
    }
    std::sort(needed.begin(), needed.end(), [&](int a, int b) { return rank_[a] < rank_[b]; });
    for (const int k : needed) {
        const int guarded = functions_.guarded_count();
        Expansion value = evaluate(problem_->defined[k]).collected();
        defined_[k] = problem_->defined[k].is_kept ? algebra_.as_variable(std::move(value))
                                                   : algebra_.shared(std::move(value), uses_[k]);
        defined_[k]->is_partial |= functions_.guarded_count() > guarded;
    }
}

Expander::Sum Expander::evaluate(const nl::Function& function) {
    const auto constant = [](double value) {
        return Sum{{{Number::datum(value), {}}}, {value, value}};
    };
    std::vector<Sum> stack;
    const std::vector<nl::Guard> guards = nl::guards_in(function.postfix);
    for (const nl::Node& node : function.postfix) {
        algebra_.count_work(1);
        if (!guards.empty()) enter(guards[&node - function.postfix.data()], stack);
        if (nl::is_guarding(node.opcode)) piecewise_.leave_branch();
        if (node.opcode == nl::kNumber) {
            stack.push_back(constant(node.number));
        } else if (node.opcode == nl::kVariable) {
            stack.push_back(variable(node.argument));
        } else {
            Sum result = apply(node.opcode, std::span(stack).last(node.argument));
            stack.resize(stack.size() - node.argument);
            stack.push_back(std::move(result));
        }
    }
    Sum sum = stack.empty() ? constant(0) : std::move(stack.back());
    for (const nl::LinearTerm& term : function.linear) {
        algebra_.count_work(1);
        sum.add(multiply(variable(term.variable), constant(term.coefficient)));
    }
    return sum;
}

void Expander::enter(nl::Guard guard, const std::vector<Sum>& stack) {
    if (guard == nl::Guard::kNone) return;
    const bool is_else = guard == nl::Guard::kElse;
    if (is_else) piecewise_.leave_branch();
    piecewise_.enter_branch(Sum(stack[stack.size() - (is_else ? 2 : 1)]).collected(),
                            guard == nl::Guard::kIfTrue);
}

Expander::Sum Expander::variable(int index) const {
    const int first_defined = problem_->variables.size();
    if (index >= first_defined) return Sum::of(*defined_[index - first_defined]);
    const VariableId id{index};
    return {{{1, {id}}}, problem_->variables[id].bounds};
}

Expander::Sum Expander::apply(int opcode, std::span<Sum> operands) {
    if (opcode == nl::kTimes) return multiply(std::move(operands[0]), std::move(operands[1]));
    if (opcode == nl::kNegate || opcode == nl::kMinus) {
        operands.back().negate();
    } else if (opcode != nl::kPlus && opcode != nl::kSum) {
        std::vector<Expansion> collected;
        for (Sum& operand : operands) collected.push_back(std::move(operand).collected());
        return Sum::of(apply_nonlinear(opcode, collected));
    }
    for (Sum& operand : operands.subspan(1)) operands[0].add(std::move(operand));
    return std::move(operands[0]);
}

Expander::Sum Expander::multiply(Sum a, Sum b) {
    if (a.terms.size() != 1 || b.terms.size() != 1) {
        return Sum::of(algebra_.product(std::move(a).collected(), std::move(b).collected()));
    }
    // Most products in most files are of two single terms, and need no new memory.
    ExactTerm& s = a.terms[0];
    const ExactTerm& t = b.terms[0];
    algebra_.check_degree(s.monomial.degree() + t.monomial.degree());
    a.range = s == t && a.negated == b.negated ? power(a.range, 2) : a.range * b.range;
    a.negated = a.negated != b.negated;
    a.is_partial |= b.is_partial;
    a.is_truth = false;
    a.factors = std::max(a.factors, b.factors);
    a.conditions = std::max(a.conditions, b.conditions);
    s.coefficient = s.coefficient * t.coefficient;
    for (const VariableId factor : t.monomial) s.monomial *= factor;
    return a;
}

Expansion Expander::apply_nonlinear(int opcode, std::span<Expansion> operands) {
    const nl::Operator& operation = *nl::find_operator(opcode);
    const bool is_partial = std::ranges::any_of(operands, &Expansion::is_partial);
    if (std::all_of(operands.begin(), operands.end(), is_constant)) {
        std::vector<Number> values;
        values.reserve(operands.size());
        for (const Expansion& operand : operands) values.push_back(operand.polynomial.constant());
        const Number value = nl::apply_operator(opcode, values);
        if (!value.is_finite()) {
            algebra_.refuse(fmt::format("applies {} to constants for which it has no finite value",
                                        operation.name));
        }
        return {value, value.enclosure(), is_partial};
    }
    if (opcode == nl::kIf) functions_.join_entropies(operands.subspan(1));
    std::optional<Expansion> result = piecewise_.apply(opcode, operands);
    if (!result) result = functions_.apply(opcode, operands);
    if (!result) {
        algebra_.refuse(
            fmt::format("applies {} to a variable, which is not supported", operation.name));
    }
    result->is_partial |= is_partial;
    return std::move(*result);
}

}  // namespace rltasl
