#include "expression/functions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "expression/arithmetic.hpp"
#include "expression/operators.hpp"
#include "relations/continuous.hpp"
#include "relations/steps.hpp"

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

Expansion constant_of(const Number& value) { return {value, value.enclosure()}; }

Number logarithm_of(const Number& value) { return nl::apply_operator(nl::kLog, std::array{value}); }

bool is_partial_on(const Univariate& function, Interval range) {
    const auto is_undefined_at = [&](double x) {
        return range.contains(x) && !std::isfinite(function.value(x));
    };
    return intersection(range, function.domain()) != range ||
           std::ranges::any_of(std::array{-1.0, 0.0, 1.0}, is_undefined_at);
}

}  // namespace

Expansion Functions::apply(int opcode, std::span<const Expansion> operands) {
    std::optional<Expansion> result = logical(opcode, operands);
    if (result) {
        result->range = intersection(result->range, {0, 1});
        result->is_truth = true;
    } else {
        result = numerical(opcode, operands);
    }
    if (!result)
        algebra_.refuse(fmt::format("applies {} to a variable, which is not supported",
                                    nl::find_operator(opcode)->name));
    result->is_partial |= std::ranges::any_of(operands, &Expansion::is_partial);
    return std::move(*result);
}

std::optional<Expansion> Functions::logical(int opcode, std::span<const Expansion> operands) {
    const Expansion one = constant_of(1);
    const Expansion& a = operands.front();
    const Expansion& b = operands.back();
    if ((opcode == nl::kAnd || opcode == nl::kOr) && b.is_partial) {
        algebra_.refuse(
            "has a condition whose second part holds a defined variable that is not defined "
            "everywhere; write that out in its place");
    }
    switch (opcode) {
        case nl::kGreater:
            return is_positive(a - b);
        case nl::kLess:
            return is_positive(b - a);
        case nl::kAtMost:
            return one - is_positive(a - b);
        case nl::kAtLeast:
            return one - is_positive(b - a);
        case nl::kUnequal:
            return is_true(a - b);
        case nl::kEqual:
            return one - is_true(a - b);
        case nl::kNot:
            return one - is_true(a);
        case nl::kAnd:
            return algebra_.product(is_true(a), is_true(b));
        case nl::kOr:
            return one - algebra_.product(one - is_true(a), one - is_true(b));
        default:
            return std::nullopt;
    }
}

std::optional<Expansion> Functions::numerical(int opcode, std::span<const Expansion> operands) {
    const Expansion& a = operands.front();
    const Expansion& b = operands.back();
    switch (opcode) {
        case nl::kDivide:
            return quotient({with_products_joined(a.polynomial), a.range}, b);
        case nl::kSquareRoot:
            return power(a, 0.5);
        case nl::kPower:
            return b.polynomial.degree() == 0 ? power(a, b.polynomial.constant().nearest())
                                              : variable_power(a, b);
        case nl::kLog10:
            return (1 / logarithm_of(10)) * result_of(kind_of(Elementary::kLog), a);
        case nl::kTan:
            return tangent(a);
        case nl::kAbs:
            return absolute(a);
        case nl::kMaximum:
            return maximum(operands, 1);
        case nl::kMinimum:
            return Number(-1) * maximum(operands, -1);
        case nl::kExcess:
            return maximum(std::array{a - b, constant_of(0)}, 1);
        case nl::kFloor:
            return algebra_.is_whole(a.polynomial) ? a : result_of({Family::kFloor}, a);
        case nl::kCeiling:
            return algebra_.is_whole(a.polynomial)
                       ? a
                       : Number(-1) * result_of({Family::kFloor}, Number(-1) * a);
        case nl::kIf:
            return choice(a, operands[1], b);
        default:
            const std::optional<Elementary> function = elementary_of(opcode);
            return function ? std::optional(result_of(kind_of(*function), a)) : std::nullopt;
    }
}

Functions::Kind Functions::kind_of(Elementary function) {
    return {Family::kElementary, static_cast<double>(function)};
}

std::shared_ptr<const Univariate> Functions::handler_of(const Application& application) const {
    const auto [family, parameter] = application.kind;
    switch (family) {
        case Family::kElementary:
            return make_continuous(shape_of(static_cast<Elementary>(parameter)));
        case Family::kPower:
            return make_continuous(power_shape(parameter));
        case Family::kSignedPower:
            return make_continuous(signed_power_shape(parameter));
        case Family::kPositiveTest:
            return make_positive_test(algebra_.is_whole(application.argument));
        default:
            return make_floor();
    }
}

Expansion Functions::result_of(Kind kind, const Expansion& argument) {
    const bool is_total = kind.family != Family::kElementary && kind.family != Family::kPower;
    if (branches_.empty() || is_total) return plain_result_of(kind, argument);
    const std::shared_ptr<const Univariate> function = handler_of({kind, {}});
    const Interval range = algebra_.range_of(argument);
    if (!is_partial_on(*function, range)) return plain_result_of(kind, argument);

    const Expansion harmless = constant_of(function->domain().contains(0.5) ? 0.5 : 2);
    Expansion guarded = harmless + algebra_.product(is_branch_taken(), argument - harmless);
    guarded.range = hull(range, harmless.range);
    Expansion result = plain_result_of(kind, guarded);
    result.is_partial = false;
    ++guarded_count_;
    const std::optional<VariableId> x = as_lone_variable(argument.polynomial);
    if (x && kind == kind_of(Elementary::kLog))
        guarded_logarithms_[*as_lone_variable(result.polynomial)] = *x;
    return result;
}

const Expansion& Functions::is_branch_taken() {
    const Expansion one = constant_of(1);
    const Expansion* outer = &one;
    for (Branch& branch : branches_) {
        if (!branch.is_taken) {
            const Expansion truth = is_true(branch.condition);
            branch.is_taken = algebra_.product(*outer, branch.truth ? truth : one - truth);
        }
        outer = &*branch.is_taken;
    }
    return *branches_.back().is_taken;
}

/// Where its branch is taken, x is the argument of its guarded logarithm. Elsewhere the value does
/// not matter.
ExactPolynomial Functions::with_entropies_joined(const ExactPolynomial& branch) {
    std::vector<ExactTerm> terms = branch.terms();
    for (ExactTerm& term : terms) {
        for (const VariableId y : Monomial(term.monomial)) {
            const auto found = guarded_logarithms_.find(y);
            if (found == guarded_logarithms_.end() || term.monomial.exponent(found->second) == 0)
                continue;
            term.monomial =
                term.monomial.without(found->second) * Monomial{applications_.at(y).argument};
        }
    }
    return ExactPolynomial(std::move(terms));
}

Expansion Functions::plain_result_of(Kind kind, const Expansion& argument) {
    const Application application{
        kind, algebra_.argument_for({with_products_joined(argument.polynomial), argument.range})};
    const std::shared_ptr<const Univariate> function = handler_of(application);
    const Interval sources = algebra_.range_of(application.argument);
    const Interval values = function->range(sources);
    const auto [entry, is_new] = results_.try_emplace(application);
    if (is_new) {
        const bool is_whole = kind.family == Family::kPositiveTest || kind.family == Family::kFloor;
        entry->second = algebra_.add_result(function, application.argument, values, is_whole);
        applications_.emplace(entry->second, application);
        ++result_count_;
    }
    return {.polynomial = entry->second,
            .range = algebra_.range_of(entry->second),
            .is_partial = is_partial_on(*function, sources)};
}

std::optional<Functions::Application> Functions::application_in(const Expansion& expression) const {
    const std::optional<VariableId> variable = as_lone_variable(expression.polynomial);
    const auto found = variable ? applications_.find(*variable) : applications_.end();
    return found == applications_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Functions::Application> Functions::joined_with_its_argument(VariableId result) const {
    const auto found = applications_.find(result);
    if (found == applications_.end()) return std::nullopt;
    const auto [kind, argument] = found->second;
    if (kind == kind_of(Elementary::kLog))
        return Application{kind_of(Elementary::kEntropy), argument};
    if (kind == kind_of(Elementary::kAbs)) return Application{{Family::kSignedPower, 1}, argument};
    const auto inner = applications_.find(argument);
    const bool is_power_of_size = kind.family == Family::kPower && kind.parameter > 0 &&
                                  inner != applications_.end() &&
                                  inner->second.kind == kind_of(Elementary::kAbs);
    if (!is_power_of_size) return std::nullopt;
    return Application{{Family::kSignedPower, kind.parameter}, inner->second.argument};
}

ExactPolynomial Functions::with_products_joined(const ExactPolynomial& polynomial) {
    if (applications_.empty() || polynomial.degree() < 2) return polynomial;
    std::vector<ExactTerm> terms = polynomial.terms();
    for (ExactTerm& term : terms) {
        for (const VariableId result : Monomial(term.monomial)) {
            const std::optional<Application> joined = joined_with_its_argument(result);
            if (!joined || term.monomial.exponent(joined->argument) == 0 ||
                term.monomial.exponent(result) == 0)
                continue;
            const Expansion both = plain_result_of(
                joined->kind, {joined->argument, algebra_.range_of(joined->argument)});
            term.monomial = term.monomial.without(result).without(joined->argument) *
                            both.polynomial.terms()[0].monomial;
        }
    }
    return ExactPolynomial(std::move(terms));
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
    const Interval range = algebra_.range_of(divisor);
    if (!range.contains(0)) {
        ++result_count_;
        const Interval inverse = outward(1 / range.upper, 1 / range.lower);
        const bool may_be_convex = range.lower > 0 && divisor.polynomial.degree() == 1;
        const auto squares =
            may_be_convex ? algebra_.as_squares(dividend.polynomial) : std::nullopt;
        if (!squares)
            return algebra_.implicit_quotient(dividend, divisor, dividend.range * inverse);
        const Interval sizes = intersection(dividend.range, {0, kInfinity});
        return algebra_.implicit_quotient({*squares, sizes},
                                          {algebra_.argument_for(divisor), range}, sizes * inverse);
    }
    // The reciprocal splits the search at the pole, and the equation gives the tighter relaxation.
    Expansion ratio = algebra_.product(dividend, power(divisor, -1));
    if (!branches_.empty()) return ratio;
    const VariableId t = algebra_.argument_for(ratio);
    algebra_.add_equation(ExactPolynomial(t) * divisor.polynomial - dividend.polynomial);
    return {.polynomial = t, .range = ratio.range, .is_partial = true};
}

Expansion Functions::power(const Expansion& base, double exponent) {
    if (exponent == 0) return constant_of(1);
    if (exponent > 0 && exponent == std::trunc(exponent))
        return algebra_.whole_power(base, exponent);
    if (exponent == 0.5) return square_root(base);
    // The reciprocal of a real power, such as 1/√x, is one power.
    const std::optional<Application> inner = exponent == -1 ? application_in(base) : std::nullopt;
    if (inner && inner->kind.family == Family::kPower && inner->kind.parameter > 0) {
        cones_.erase(*as_lone_variable(base.polynomial));
        return result_of({Family::kPower, -inner->kind.parameter},
                         {inner->argument, algebra_.range_of(inner->argument)});
    }
    return result_of({Family::kPower, exponent}, base);
}

void Functions::add_cones() {
    for (const auto& [norm, squares] : std::exchange(cones_, {})) {
        algebra_.add_row(squares - exact_power(norm, 2), {-kInfinity, 0});
    }
}

Expansion Functions::square_root(const Expansion& operand) {
    const std::optional<ExactPolynomial> squares = algebra_.as_squares(operand.polynomial);
    if (!squares) return result_of({Family::kPower, 0.5}, operand);
    const int before = result_count_;
    Expansion norm =
        result_of({Family::kPower, 0.5}, {*squares, intersection(operand.range, {0, kInfinity})});
    if (result_count_ > before) cones_[*as_lone_variable(norm.polynomial)] = *squares;
    return norm;
}

Expansion Functions::variable_power(const Expansion& base, const Expansion& exponent) {
    const double least = algebra_.range_of(base).lower;
    if (least == 0 && algebra_.range_of(exponent).lower > 0 && !base.is_partial &&
        !exponent.is_partial) {
        if (base.polynomial.size() == 0) return base;
        Expansion has_logarithm = is_positive(base);
        has_logarithm.is_truth = true;
        enter_branch(has_logarithm, true);
        const Expansion logarithm = result_of(kind_of(Elementary::kLog), base);
        leave_branch();
        guarded_logarithms_.clear();
        const Expansion product = algebra_.product(exponent, logarithm);
        return algebra_.product(has_logarithm, result_of(kind_of(Elementary::kExp), product));
    }
    if (!(least > 0)) {
        algebra_.refuse(
            "has a variable in the exponent of a base that need not be positive; bound the base "
            "above 0");
    }
    const Expansion logarithm = base.polynomial.degree() == 0
                                    ? constant_of(logarithm_of(base.polynomial.constant()))
                                    : result_of(kind_of(Elementary::kLog), base);
    const Expansion product = algebra_.product(exponent, logarithm);
    return result_of(kind_of(Elementary::kExp), product);
}

Expansion Functions::tangent(const Expansion& angle) {
    const Interval range = algebra_.range_of(angle);
    if (intersection(range, shape_of(Elementary::kTan).domain) == range)
        return result_of(kind_of(Elementary::kTan), angle);
    const Expansion sine = result_of(kind_of(Elementary::kSin), angle);
    return quotient(sine, result_of(kind_of(Elementary::kCos), angle));
}

Expansion Functions::absolute(const Expansion& operand) {
    const Interval range = algebra_.range_of(operand);
    if (range.lower >= 0) return operand;
    return range.upper <= 0 ? Number(-1) * operand : result_of(kind_of(Elementary::kAbs), operand);
}

/// The maximum of sign·operand, by halves, as (a + b + |a − b|)/2. Where it is minimised, an LP is
/// exact for that without any binary.
Expansion Functions::maximum(std::span<const Expansion> operands, double sign) {
    if (operands.size() == 1) return Number(sign) * operands[0];
    const Expansion a = maximum(operands.first(operands.size() / 2), sign);
    const Expansion b = maximum(operands.subspan(operands.size() / 2), sign);
    Expansion larger = Number(0.5) * (a + b + absolute(a - b));
    larger.range = {std::max(a.range.lower, b.range.lower), std::max(a.range.upper, b.range.upper)};
    if (larger.polynomial.degree() == 0) return larger;
    return {algebra_.argument_for({with_products_joined(larger.polynomial), larger.range}),
            larger.range};
}

Expansion Functions::choice(const Expansion& condition, const Expansion& then,
                            const Expansion& otherwise) {
    if (then.is_partial || otherwise.is_partial) {
        algebra_.refuse(
            "has an if whose branch holds a defined variable that is not defined everywhere; "
            "write that out in its place");
    }
    const auto joined = [&](const Expansion& branch) {
        ExactPolynomial polynomial = with_entropies_joined(branch.polynomial);
        return polynomial == branch.polynomial ? branch : Expansion{std::move(polynomial), {}};
    };
    const Expansion first = joined(then);
    const Expansion second = joined(otherwise);
    guarded_logarithms_.clear();
    Expansion chosen = second + algebra_.product(is_true(condition), first - second);
    chosen.range = hull(then.range, otherwise.range);
    return chosen;
}

Expansion Functions::is_positive(const Expansion& operand) {
    Interval range = algebra_.range_of(operand);
    if (algebra_.is_whole(operand.polynomial)) {
        range = {std::ceil(range.lower), std::floor(range.upper)};
        if (range == Interval{0, 1}) return {operand.polynomial, range};
    }
    if (operand.polynomial.degree() == 0)
        return constant_of(operand.polynomial.constant() > 0 ? 1 : 0);
    if (range.lower > 0 || range.upper <= 0) return constant_of(range.lower > 0 ? 1 : 0);
    return result_of({Family::kPositiveTest}, operand);
}

Expansion Functions::is_true(const Expansion& operand) {
    if (operand.is_truth) return operand;
    const Expansion above = is_positive(operand);
    Expansion either = above + is_positive(Number(-1) * operand);
    // At the jump each test allows both values, but they cannot both hold.
    if (either.polynomial.variable_terms().size() == 2)
        algebra_.add_row(either.polynomial, {-kInfinity, 1});
    either.range = {0, 1};
    return either;
}

}  // namespace rltasl
