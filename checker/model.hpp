// The section "The model" of docs/certificate-format.md.
#pragma once

#include <span>

#include "checker/nl_file.hpp"

namespace rltasl::check {

struct Fact {
    Polynomial polynomial;
    Interval interval;
};

/// An added variable's value at a point: (p/q)^(1/root), or max(p, 0) if root is 0.
struct Recipe {
    Polynomial p, q;
    int root;
};

/// The last variable is z, and the last fact is z − f = 0.
class Model {
  public:
    /// `objective` counts from 1, and 0 means none.
    Model(const NlFile& nl, std::size_t objective)
        : ranges(nl.bounds),
          is_integer(nl.is_integer),
          facts(nl.rows.size()),
          sets(nl.sets),
          variables_(nl.bounds.size()) {
        const Function none{{}, {{kNumber}}};
        const Function& goal = objective == 0 ? none : nl.objectives[objective - 1];
        define(nl, goal);
        for (std::size_t i = 0; i < nl.rows.size(); ++i) {
            Polynomial body = value(nl.rows[i]);
            facts[i] = {std::move(body), nl.sides[i]};
        }
        f = value(goal) * term(goal.is_maximised ? -1 : 1);
        for (std::size_t i = 0; i < nl.rows.size(); ++i) {
            const int x = nl.rows[i].complement;
            if (x < 0) continue;
            const int u = parts(Polynomial(facts[i].polynomial));  // A copy, since facts move.
            complement(u, x, nl.bounds[x].lower, 1);
            complement(u + 1, x, nl.bounds[x].upper, -1);
        }
        equation(single(add_variable({}, {f, term(1), 1})) - f, 0);
        is_integer.resize(ranges.size(), false);
    }

    /// About the most that a step of a few bytes can refer to. A term counts once for each monomial
    /// that divides it, since a frame makes that many of it.
    double size() const {
        auto count = static_cast<double>(ranges.size());
        for (const OrderedSet& set : sets) count += static_cast<double>(set.members.size());
        for (const Fact& fact : facts) {
            for (const auto& [m, a] : fact.polynomial) {
                double divisors = 1;
                for (auto x = m.begin(); x != m.end(); x = std::upper_bound(x, m.end(), *x))
                    divisors *= static_cast<double>(1 + std::count(x, m.end(), *x));
                count += std::min<double>(divisors, kMostTerms);
            }
        }
        return count;
    }

    std::vector<Interval> ranges;
    std::vector<bool> is_integer;
    std::vector<Fact> facts;
    std::vector<OrderedSet> sets;
    std::vector<Recipe> recipes;  ///< For the variables after the file's. No claim rests on them.
    Polynomial f;

  private:
    struct Operand {
        Polynomial p;
        bool is_constant = false;  ///< No variable occurs in it, and no operator that adds one.
    };

    static Polynomial single(int x) { return term(1, {x}); }

    void define(const NlFile& nl, const Function& goal) {
        std::vector<bool> needed(variables_ + nl.defined.size());
        const auto mark = [&](const Function& function, std::size_t usable) {
            for (const auto* nodes : {&function.linear, &function.postfix}) {
                for (const Node& node : *nodes) {
                    if (node.opcode != kVariable) continue;
                    if (static_cast<std::size_t>(node.argument) >= variables_ + usable)
                        unreadable("a defined variable uses itself, or one of a higher index");
                    needed[node.argument] = true;
                }
            }
        };
        mark(goal, nl.defined.size());
        for (const Function& row : nl.rows) mark(row, nl.defined.size());
        for (std::size_t k = nl.defined.size(); k-- > 0;) {
            if (needed[variables_ + k]) mark(nl.defined[k], k);
        }
        for (const Function& function : nl.defined) {
            defined_.push_back(needed[variables_ + defined_.size()] ? value(function) : term(0));
        }
    }

    Polynomial multiple(double factor, int x) const {
        if (static_cast<std::size_t>(x) < variables_) return term(factor, {x});
        return term(factor) * defined_[x - variables_];
    }

    Polynomial value(const Function& function) {
        std::vector<Operand> stack;
        for (const Node& node : function.postfix) {
            if (node.opcode == kNumber) {
                stack.push_back({term(node.number), true});
            } else if (node.opcode == kVariable) {
                stack.push_back({multiple(1, node.argument)});
            } else {
                if (node.opcode == kPower && (&node - 1)->opcode != kNumber) {
                    unreadable("an exponent must be written as a number");
                }
                Operand result = apply(node.opcode, std::span(stack).last(node.argument));
                stack.resize(stack.size() - node.argument);
                stack.push_back(std::move(result));
            }
        }
        Polynomial sum = std::move(stack[0].p);
        for (const Node& x : function.linear) sum = std::move(sum) + multiple(x.number, x.argument);
        return sum;
    }

    Operand apply(int opcode, std::span<Operand> x) {
        if (x.empty()) return {{}, true};
        spend(x.size());
        const bool is_constant = std::ranges::all_of(x, &Operand::is_constant);
        Polynomial p = std::move(x[0].p);
        if (opcode == kMinus) return {std::move(p) - x[1].p, is_constant};
        if (opcode == kNegate) return {term(-1) * p, is_constant};
        if (opcode == kTimes) return {p * x[1].p, is_constant};
        if (opcode == kPower) return raised(p, x[1].p[{}].get_d(), is_constant);
        if (opcode == kSquareRoot) return raised(p, 0.5, false);
        if (opcode == kDivide && x[1].is_constant) {
            if (x[1].p.empty()) unreadable("the model divides by 0");
            return {p * term(1 / x[1].p[{}]), is_constant};
        }
        if (opcode == kDivide) {
            const Polynomial t = single(add_variable({}, {p, x[1].p, 1}));
            equation(t * x[1].p - p, 0);
            return {t};
        }
        if (opcode == kAbs) {
            const int u = parts(p);
            return {single(u) + single(u + 1)};
        }
        if (opcode == kMaximum || opcode == kMinimum) {
            for (const Operand& q : x.subspan(1)) {
                const int u = parts(q.p - p);
                p = opcode == kMaximum ? p + single(u) : p - single(u + 1);
            }
            return {p};
        }
        if (opcode != kPlus && opcode != kSum) refuse_operator(opcode);
        for (Operand& q : x.subspan(1)) p = std::move(p) + std::move(q.p);
        return {std::move(p), is_constant};
    }

    /// The exponent ±m/k is a double, so k is a power of two.
    Operand raised(const Polynomial& p, double exponent, bool is_constant) {
        const Number size = std::abs(exponent);
        if (size.get_den() > 8)
            unreadable("the exponent ", decimal(exponent), " is no multiple of 1/8");
        if (size.get_num() > kMostDegree) limit(INT_MAX, kMostDegree, "for the degree");
        const int k = static_cast<int>(size.get_den().get_si());
        Polynomial above = term(1);
        Polynomial below = term(1);
        for (int m = 0; m < size.get_num(); ++m) above = above * p;
        if (k == 1 && exponent >= 0) return {above, is_constant};
        if (exponent < 0) above.swap(below);
        const int t = add_variable(k == 1 ? Interval{} : Interval::at_least(0), {above, below, k});
        const Polynomial left = term(1, Monomial(k, t)) * below;
        equation(exponent < 0 ? left : left - above, exponent < 0 ? 1 : 0);
        if (k > 1) facts.push_back({p, Interval::at_least(0)});
        return {single(t)};
    }

    /// Returns u. The next variable is v.
    int parts(const Polynomial& p) {
        const int u = add_variable(Interval::at_least(0), {p, {}, 0});
        const int v = add_variable(Interval::at_least(0), {term(-1) * p, {}, 0});
        equation(single(u) - single(v) - p, 0);
        sets.push_back({1, {u, v}});
        return u;
    }

    /// The part is 0 unless x is at the bound. `inward` is 1 for a lower bound, and −1 for an
    /// upper.
    void complement(int part, int x, const End& bound, int inward) {
        if (bound.infinity != 0) {
            ranges[part] = Interval::point(0);
            return;
        }
        const Polynomial distance = term(inward) * (single(x) - term(bound.value));
        const int d = add_variable(Interval::at_least(0), {distance, {}, 0});
        equation(single(x) - term(inward, {d}), bound.value);
        sets.push_back({1, {part, d}});
    }

    int add_variable(const Interval& range, Recipe recipe) {
        spend(1 + recipe.p.size() + recipe.q.size());
        ranges.push_back(range);
        recipes.push_back(std::move(recipe));
        return static_cast<int>(ranges.size() - 1);
    }

    void equation(Polynomial p, const Number& side) {
        facts.push_back({std::move(p), Interval::point(side)});
    }

    std::size_t variables_;  ///< The file's.
    std::vector<Polynomial> defined_;
};

}  // namespace rltasl::check
