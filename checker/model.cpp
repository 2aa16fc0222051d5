#include "checker/model.hpp"

#include <cmath>
#include <span>

#include "checker/refusal.hpp"

namespace rltasl::check {
namespace {

/// The value of an expression. Sums are not collected until that is needed.
struct Operand {
    Polynomial p;
    bool is_constant = false;  ///< No variable occurs in it, and no operator that adds one.
};

Polynomial plus(Polynomial a, Polynomial b) {
    if (a.size() < b.size()) a.swap(b);
    a.insert(a.end(), std::move_iterator(b.begin()), std::move_iterator(b.end()));
    return a;
}

Polynomial negated(Polynomial p) {
    for (Term& term : p) term.coefficient = -std::move(term.coefficient);
    return p;
}

class Expander {
  public:
    Expander(const NlFile& nl, Monomials& monomials) : nl_(nl), sum_(monomials) {}

    Model run(std::size_t objective) && {
        model_.ranges = nl_.bounds;
        model_.sets = nl_.sets;
        model_.facts.resize(nl_.rows.size());
        const Function none{{}, {{kNumber}}};
        const Function& f = objective == 0 ? none : nl_.objectives[objective - 1];

        const std::vector<bool> needed = needed_variables(f);
        for (std::size_t k = 0; k < nl_.defined.size(); ++k) {
            defined_.push_back(needed[nl_.bounds.size() + k] ? value(nl_.defined[k])
                                                             : Polynomial{});
        }
        for (std::size_t i = 0; i < nl_.rows.size(); ++i) {
            Polynomial body = value(nl_.rows[i]);
            model_.facts[i] = {std::move(body), nl_.sides[i]};
        }
        model_.f = value(f);
        if (objective > 0 && nl_.is_maximised[objective - 1]) model_.f = negated(model_.f);
        for (std::size_t i = 0; i < nl_.rows.size(); ++i) {
            if (nl_.complements[i] >= 0) complement(model_.facts[i].polynomial, nl_.complements[i]);
        }
        model_.ranges.emplace_back();
        equation(plus(single(last_variable()), negated(model_.f)), 0);
        model_.is_integer = nl_.is_integer;
        model_.is_integer.resize(model_.ranges.size(), false);
        return std::move(model_);
    }

  private:
    [[nodiscard]] std::vector<bool> needed_variables(const Function& objective) const {
        std::vector<bool> needed(nl_.bounds.size() + nl_.defined.size());
        const auto mark = [&](const Function& function) {
            for (const Node& node : function.linear) needed[node.argument] = true;
            for (const Node& node : function.postfix) {
                if (node.opcode == kVariable) needed[node.argument] = true;
            }
        };
        mark(objective);
        for (const Function& row : nl_.rows) mark(row);
        for (std::size_t k = nl_.defined.size(); k-- > 0;) {
            if (needed[nl_.bounds.size() + k]) mark(nl_.defined[k]);
        }
        return needed;
    }

    Polynomial single(int x) { return {{sum_.monomials.times(kOne, x), 1}}; }

    Polynomial variable_value(std::size_t index) {
        return index < nl_.bounds.size() ? single(static_cast<int>(index))
                                         : defined_[index - nl_.bounds.size()];
    }

    Polynomial value(const Function& function) {
        std::vector<Operand> stack;
        const Node* previous = nullptr;
        for (const Node& node : function.postfix) {
            Operand result;
            if (node.opcode == kNumber) {
                result = {{{kOne, Number::of_double(node.number)}}, true};
            } else if (node.opcode == kVariable) {
                result = {variable_value(node.argument)};
            } else {
                result = apply(node.opcode, std::span(stack).last(node.argument), previous);
                stack.resize(stack.size() - node.argument);
            }
            limit_memory_in_numbers();
            if (result.p.size() > kMostTerms) result.p = sum_.collected(result.p);
            stack.push_back(std::move(result));
            previous = &node;
        }
        sum_.add(1, stack.back().p);
        for (const Node& term : function.linear) {
            sum_.add(Number::of_double(term.number), variable_value(term.argument));
        }
        return sum_.take();
    }

    /// `last` is the top node of the last operand.
    Operand apply(int opcode, std::span<Operand> x, const Node* last) {
        bool is_constant = true;
        for (const Operand& operand : x) is_constant = is_constant && operand.is_constant;
        Polynomial p = x.empty() ? Polynomial{} : std::move(x[0].p);
        switch (opcode) {
            case kPlus:
            case kSum:
                for (std::size_t i = 1; i < x.size(); ++i)
                    p = plus(std::move(p), std::move(x[i].p));
                return {std::move(p), is_constant};
            case kMinus:
                return {plus(std::move(p), negated(std::move(x[1].p))), is_constant};
            case kNegate:
                return {negated(std::move(p)), is_constant};
            case kTimes:
                return {product(std::move(p), std::move(x[1].p)), is_constant};
            case kDivide:
                if (!x[1].is_constant) return {quotient(p, x[1].p)};
                x[1].p = sum_.collected(x[1].p);
                if (x[1].p.empty()) unreadable("the model divides by 0");
                return {product(std::move(p), {{kOne, 1 / x[1].p[0].coefficient}}), is_constant};
            case kPower:
                if (last->opcode != kNumber) unreadable("an exponent must be written as a number");
                return raised(p, last->number, is_constant);
            case kSquareRoot:
                return raised(p, 0.5, false);
            case kAbs: {
                const int u = parts(p);
                return {plus(single(u), single(u + 1))};
            }
            case kMaximum:
            case kMinimum:
                for (const Operand& q : x.subspan(1)) {
                    const int u = parts(plus(q.p, negated(p)));
                    p = plus(std::move(p), opcode == kMaximum ? single(u) : negated(single(u + 1)));
                }
                return {std::move(p)};
            default:
                refuse_operator(opcode);
        }
    }

    Polynomial product(Polynomial p, Polynomial q) {
        if (p.size() > 1) p = sum_.collected(p);
        if (q.size() > 1) q = sum_.collected(q);
        return sum_.product(p, q);
    }

    Polynomial whole_power(const Polynomial& p, int exponent) {
        Polynomial result = exponent == 0 ? Polynomial{{kOne, 1}} : p;
        for (int k = 1; k < exponent; ++k) result = product(std::move(result), p);
        return result;
    }

    Polynomial quotient(const Polynomial& p, const Polynomial& q) {
        Polynomial t = single(add_variable({}, {Recipe::kQuotient, p, q}));
        equation(plus(product(t, q), negated(p)), 0);
        return t;
    }

    /// The exponent is a double, so its denominator k is a power of two.
    Operand raised(const Polynomial& p, double exponent, bool is_constant) {
        int k = 1;
        while (k <= 8 && std::floor(k * exponent) != k * exponent) k *= 2;
        if (k > 8) {
            unreadable("the exponent ", decimal(exponent),
                       " is not supported, since it is no multiple of 1/8");
        }
        const double m = std::min(std::abs(k * exponent), kMostDegree + 1.0);
        limit(static_cast<int>(m), kMostDegree, "for the degree");
        Polynomial p_m = whole_power(p, static_cast<int>(m));
        if (k == 1 && exponent >= 0) return {std::move(p_m), is_constant};

        const Polynomial one{{kOne, 1}};
        Polynomial t = single(add_variable(
            k == 1 ? Interval{} : Interval::at_least(0),
            {Recipe::kQuotient, exponent > 0 ? p_m : one, exponent > 0 ? one : p_m, k}));
        if (exponent > 0) {
            equation(plus(whole_power(t, k), negated(p_m)), 0);
        } else {
            equation(product(whole_power(t, k), p_m), 1);
        }
        if (k > 1) model_.facts.push_back({sum_.collected(p), Interval::at_least(0)});
        return {std::move(t)};
    }

    /// Returns u. The next variable is v.
    int parts(const Polynomial& p) {
        const int u = add_variable(Interval::at_least(0), {Recipe::kPositivePart, p});
        const int v = add_variable(Interval::at_least(0), {Recipe::kNegativePart, p});
        equation(plus(single(u), negated(plus(single(v), p))), 0);
        model_.sets.push_back({1, {u, v}});
        return u;
    }

    /// The body is copied first, since more facts move it.
    void complement(Polynomial body, int x) {  // NOLINT(performance-unnecessary-value-param)
        const auto add_side = [&](int part, const End& bound, Recipe::Kind kind) {
            if (bound.infinity != 0) {
                model_.ranges[part] = Interval::point(0);
                return;
            }
            const int distance = add_variable(Interval::at_least(0),
                                              {kind, plus(single(x), {{kOne, -bound.value}})});
            const bool is_lower = kind == Recipe::kPositivePart;
            equation(plus(single(x), is_lower ? negated(single(distance)) : single(distance)),
                     bound.value);
            model_.sets.push_back({1, {part, distance}});
        };
        const int u = parts(body);
        add_side(u, nl_.bounds[x].lower, Recipe::kPositivePart);
        add_side(u + 1, nl_.bounds[x].upper, Recipe::kNegativePart);
    }

    [[nodiscard]] int last_variable() const { return static_cast<int>(model_.ranges.size() - 1); }

    int add_variable(Interval range, Recipe recipe) {
        limit(model_.ranges.size() + 1, kMostItems, "variables");
        model_.ranges.push_back(std::move(range));
        model_.recipes.push_back(std::move(recipe));
        return last_variable();
    }

    void equation(const Polynomial& p, const Number& side) {
        model_.facts.push_back({sum_.collected(p), Interval::point(side)});
    }

    const NlFile& nl_;
    Sum sum_;
    Model model_;
    std::vector<Polynomial> defined_;
};

}  // namespace

Model expand(const NlFile& nl, std::size_t objective, Monomials& monomials) {
    return Expander(nl, monomials).run(objective);
}

}  // namespace rltasl::check
