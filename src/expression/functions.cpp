#include "expression/functions.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "expression/arithmetic.hpp"
#include "expression/operators.hpp"
#include "expression/removable_pole.hpp"
#include "relations/continuous.hpp"

namespace rltasl {
namespace {

std::optional<Elementary> elementary_of(int opcode) {
    using enum Elementary;
    static const std::map<std::string_view, Elementary> kByName{
        {"exp", kExp},     {"log", kLog},     {"sin", kSin},    {"cos", kCos},   {"sinh", kSinh},
        {"cosh", kCosh},   {"tanh", kTanh},   {"asin", kAsin},  {"acos", kAcos}, {"atan", kAtan},
        {"asinh", kAsinh}, {"acosh", kAcosh}, {"atanh", kAtanh}};
    const auto found = kByName.find(nl::find_operator(opcode)->name);
    return found == kByName.end() ? std::nullopt : std::optional(found->second);
}

Number logarithm_of(const Number& value) { return nl::apply_operator(nl::kLog, std::array{value}); }

FunctionKind power_kind(double exponent) { return {FunctionKind::Family::kPower, exponent}; }

}  // namespace

std::optional<Expansion> Functions::apply(int opcode, std::span<const Expansion> operands) {
    const Expansion& a = operands.front();
    const Expansion& b = operands.back();
    switch (opcode) {
        case nl::kDivide: {
            Expansion dividend{results_.with_products_joined(a.polynomial), a.range};
            dividend.factors = a.factors;
            dividend.conditions = a.conditions;
            return quotient(dividend, b);
        }
        case nl::kSquareRoot:
            return power(a, 0.5);
        case nl::kPower:
            return b.polynomial.degree() == 0 ? power(a, b.polynomial.constant().nearest())
                                              : variable_power(a, b);
        case nl::kLog10:
            return (1 / logarithm_of(10)) * result_of(Elementary::kLog, a);
        case nl::kTan:
            return tangent(a);
        default:
            const std::optional<Elementary> function = elementary_of(opcode);
            return function ? std::optional(result_of(*function, a)) : std::nullopt;
    }
}

Expansion Functions::result_of(FunctionKind kind, const Expansion& argument) {
    if (!piecewise_.is_in_branch()) return results_.of(kind, argument);
    const Univariate& function = *results_.handler_of(kind);
    const Interval range = algebra_.range_of(argument);
    if (!is_partial_on(function, range)) return results_.of(kind, argument);

    const Expansion harmless = constant_of(function.domain().contains(0.5) ? 0.5 : 2);
    Expansion guarded =
        harmless + algebra_.product(piecewise_.is_branch_taken(), argument - harmless);
    guarded.range = hull(range, harmless.range);
    Expansion result = results_.of(kind, guarded);
    result.is_partial = false;
    ++guarded_count_;
    const std::optional<VariableId> x = as_lone_variable(argument.polynomial);
    if (x && kind == FunctionKind::of(Elementary::kLog))
        guarded_logarithms_[*as_lone_variable(result.polynomial)] = *x;
    return result;
}

/// Where its branch is taken, x is the argument of its guarded logarithm. Elsewhere the value does
/// not matter.
void Functions::join_entropies(std::span<Expansion> branches) {
    if (guarded_logarithms_.empty()) return;
    for (Expansion& branch : branches) {
        std::vector<ExactTerm> terms = branch.polynomial.terms();
        for (ExactTerm& term : terms) {
            for (const VariableId y : Monomial(term.monomial)) {
                const auto found = guarded_logarithms_.find(y);
                if (found == guarded_logarithms_.end() ||
                    term.monomial.exponent(found->second) == 0)
                    continue;
                term.monomial = term.monomial.without(found->second) *
                                Monomial{results_.application_in(y)->argument};
            }
        }
        ExactPolynomial joined(std::move(terms));
        if (joined == branch.polynomial) continue;
        // The range must also hold where x has become the harmless argument.
        branch.range = hull(branch.range, algebra_.range_of({joined, {}}));
        branch.polynomial = std::move(joined);
    }
    guarded_logarithms_.clear();
}

Expansion Functions::quotient(const Expansion& dividend, const Expansion& divisor) {
    if (divisor.polynomial.size() == 0) algebra_.refuse("divides by zero");
    if (divisor.polynomial.degree() == 0)
        return algebra_.divided(dividend, divisor.polynomial.constant());
    // (a·q + c)/q is a + c/q, which tangents may describe.
    const std::optional<Number> multiple = dividend.polynomial.degree() == 0
                                               ? Number()
                                               : ratio_of(dividend.polynomial, divisor.polynomial);
    if (multiple) {
        const Number rest =
            dividend.polynomial.constant() - *multiple * divisor.polynomial.constant();
        return constant_of(*multiple) + rest * power(divisor, -1);
    }
    // Near 0/0 a modelling system's doubles meet rows that real numbers do not, and bounds should
    // go on covering such points. The objective decides no point's feasibility.
    const auto bound_pole = [&](VariableId t) {
        if (is_in_objective_)
            bound_at_removable_pole(t, dividend.polynomial, divisor.polynomial, results_, algebra_);
    };
    const Interval range = algebra_.range_of(divisor);
    if (!range.contains(0)) {
        ++quotient_count_;
        const Interval inverse = outward(1 / range.upper, 1 / range.lower);
        const bool may_be_convex = range.lower > 0 && divisor.polynomial.degree() == 1;
        const auto squares =
            may_be_convex ? algebra_.as_squares(dividend.polynomial) : std::nullopt;
        if (!squares) {
            Expansion t = algebra_.implicit_quotient(dividend, divisor, dividend.range * inverse);
            bound_pole(*as_lone_variable(t.polynomial));
            return t;
        }
        const Interval sizes = intersection(dividend.range, {0, kInfinity});
        return algebra_.implicit_quotient({*squares, sizes},
                                          {algebra_.argument_for(divisor), range}, sizes * inverse);
    }
    // The reciprocal splits the search at the pole, and the equation gives the tighter relaxation.
    Expansion ratio = algebra_.product(dividend, power(divisor, -1));
    if (piecewise_.is_in_branch()) return ratio;
    const VariableId t = algebra_.argument_for(ratio);
    algebra_.add_equation(ExactPolynomial(t) * divisor.polynomial - dividend.polynomial);
    bound_pole(t);
    return {.polynomial = t, .range = ratio.range, .is_partial = true};
}

Expansion Functions::power(const Expansion& base, double exponent) {
    if (exponent == 0) return constant_of(1);
    if (exponent > 0 && exponent == std::trunc(exponent))
        return algebra_.whole_power(base, exponent);
    if (exponent == 0.5) return square_root(base);
    // The reciprocal of a real power, such as 1/√x, is one power.
    const auto inner = exponent == -1 ? results_.application_in(base.polynomial) : std::nullopt;
    if (inner && inner->kind.family == FunctionKind::Family::kPower && inner->kind.parameter > 0) {
        cones_.erase(*as_lone_variable(base.polynomial));
        return result_of(power_kind(-inner->kind.parameter),
                         {inner->argument, algebra_.range_of(inner->argument)});
    }
    return result_of(power_kind(exponent), base);
}

void Functions::add_cones() {
    for (const auto& [norm, squares] : std::exchange(cones_, {})) {
        algebra_.add_row(squares - exact_power(norm, 2), {-kInfinity, 0});
    }
}

Expansion Functions::square_root(const Expansion& operand) {
    const std::optional<ExactPolynomial> squares = algebra_.as_squares(operand.polynomial);
    if (!squares) return result_of(power_kind(0.5), operand);
    const int before = results_.count();
    Expansion norm =
        result_of(power_kind(0.5), {*squares, intersection(operand.range, {0, kInfinity})});
    if (results_.count() > before) cones_[*as_lone_variable(norm.polynomial)] = *squares;
    return norm;
}

Expansion Functions::variable_power(const Expansion& base, const Expansion& exponent) {
    const double least = algebra_.range_of(base).lower;
    if (least == 0 && algebra_.range_of(exponent).lower > 0 && !base.is_partial &&
        !exponent.is_partial) {
        if (base.polynomial.size() == 0) return base;
        const Expansion has_logarithm =
            *piecewise_.apply(nl::kGreater, std::array{base, constant_of(0)});
        piecewise_.enter_branch(has_logarithm, true);
        const Expansion logarithm = result_of(Elementary::kLog, base);
        piecewise_.leave_branch();
        guarded_logarithms_.clear();
        const Expansion product = algebra_.product(exponent, logarithm);
        return algebra_.product(has_logarithm, result_of(Elementary::kExp, product));
    }
    if (!(least > 0)) {
        algebra_.refuse(
            "has a variable in the exponent of a base that need not be positive; bound the base "
            "above 0");
    }
    const Expansion logarithm = base.polynomial.degree() == 0
                                    ? constant_of(logarithm_of(base.polynomial.constant()))
                                    : result_of(Elementary::kLog, base);
    const Expansion product = algebra_.product(exponent, logarithm);
    return result_of(Elementary::kExp, product);
}

Expansion Functions::tangent(const Expansion& angle) {
    const Interval range = algebra_.range_of(angle);
    if (intersection(range, shape_of(Elementary::kTan).domain) == range)
        return result_of(Elementary::kTan, angle);
    const Expansion sine = result_of(Elementary::kSin, angle);
    return quotient(sine, result_of(Elementary::kCos, angle));
}

}  // namespace rltasl
