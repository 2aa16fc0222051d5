#include "expression/results.hpp"

#include <utility>

#include "relations/continuous.hpp"
#include "relations/steps.hpp"

namespace rltasl {
namespace {

std::shared_ptr<const Univariate> make_handler(FunctionKind kind) {
    using enum FunctionKind::Family;
    switch (kind.family) {
        case kElementary:
            return make_continuous(shape_of(static_cast<Elementary>(kind.parameter)));
        case kPower:
            return make_continuous(power_shape(kind.parameter));
        case kSignedPower:
            return make_continuous(signed_power_shape(kind.parameter));
        case kThresholdTest:
            return make_threshold_test({kind.parameter, kind.upper});
        case kWholeTest:
            return make_whole_test();
        case kWholeFloor:
            return make_whole_floor(kind.parameter);
        default:
            return make_floor();
    }
}

bool is_staircase(FunctionKind kind) {
    using enum FunctionKind::Family;
    return kind.family != kElementary && kind.family != kPower && kind.family != kSignedPower;
}

Denominator denominator_of_result(FunctionKind kind, Denominator argument, Interval sources) {
    if (is_staircase(kind)) return kWholeValues;
    if (kind == FunctionKind::of(Elementary::kAbs)) return argument;
    const bool is_reciprocal = kind.family == FunctionKind::Family::kPower && kind.parameter < 0 &&
                               kind.parameter == std::trunc(kind.parameter);
    if (!is_reciprocal) return {};
    return denominator_of_quotient(kWholeValues, argument, sources.magnitude(), -kind.parameter);
}

}  // namespace

const std::shared_ptr<const Univariate>& Results::handler_of(FunctionKind kind) {
    std::shared_ptr<const Univariate>& handler = handlers_[kind];
    if (!handler) handler = make_handler(kind);
    return handler;
}

Expansion Results::of(FunctionKind kind, const Expansion& argument) {
    const VariableId x =
        algebra_.argument_for({with_products_joined(argument.polynomial), argument.range});
    const std::shared_ptr<const Univariate>& function = handler_of(kind);
    const Interval sources = algebra_.range_of(x);
    const auto [entry, is_new] = results_.try_emplace({kind, x});
    VariableId& y = entry->second;
    if (is_new) {
        y = algebra_.add_result(function, x, values_of(*function, argument.polynomial, sources),
                                is_staircase(kind));
        algebra_.set_denominator(y,
                                 denominator_of_result(kind, algebra_.denominators()[x], sources));
        applications_.emplace(y, entry->first);
    }
    return {.polynomial = y,
            .range = algebra_.range_of(y),
            .is_partial = is_partial_on(*function, sources)};
}

/// An argument in integers keeps its distance from a pole. That bounds the result, and the bound in
/// turn keeps the search off the pole.
Interval Results::values_of(const Univariate& function, const ExactPolynomial& argument,
                            Interval sources) const {
    Interval values = function.range(sources);
    for (const double pole : kPossiblePoles) {
        if (!sources.contains(pole) || !std::isinf(function.value(pole))) continue;
        const Interval gap =
            gap_around_zero(argument - Number(pole), algebra_.denominators(), algebra_.box());
        const Interval below{sources.lower, round_up(pole + gap.lower)};
        const Interval above{round_down(pole + gap.upper), sources.upper};
        if (below.upper < pole && pole < above.lower)
            values = intersection(values, hull(function.range(below), function.range(above)));
    }
    return values;
}

std::optional<Results::Application> Results::application_in(const ExactPolynomial& result) const {
    const std::optional<VariableId> variable = as_lone_variable(result);
    const auto found = variable ? applications_.find(*variable) : applications_.end();
    return found == applications_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Results::Application> Results::joined_with_its_argument(VariableId result) const {
    using enum FunctionKind::Family;
    const FunctionKind size = FunctionKind::of(Elementary::kAbs);
    const auto found = applications_.find(result);
    if (found == applications_.end()) return std::nullopt;
    const auto [kind, argument] = found->second;
    if (kind == FunctionKind::of(Elementary::kLog))
        return Application{FunctionKind::of(Elementary::kEntropy), argument};
    if (kind == size) return Application{{kSignedPower, 1}, argument};
    const auto inner = applications_.find(argument);
    const bool is_power_of_size = kind.family == kPower && kind.parameter > 0 &&
                                  inner != applications_.end() && inner->second.kind == size;
    if (!is_power_of_size) return std::nullopt;
    return Application{{kSignedPower, kind.parameter}, inner->second.argument};
}

ExactPolynomial Results::with_products_joined(const ExactPolynomial& polynomial) {
    if (applications_.empty() || polynomial.degree() < 2) return polynomial;
    std::vector<ExactTerm> terms = polynomial.terms();
    for (ExactTerm& term : terms) {
        for (const VariableId result : Monomial(term.monomial)) {
            const std::optional<Application> joined = joined_with_its_argument(result);
            if (!joined || term.monomial.exponent(joined->argument) == 0 ||
                term.monomial.exponent(result) == 0)
                continue;
            const Expansion both =
                of(joined->kind, {joined->argument, algebra_.range_of(joined->argument)});
            term.monomial = term.monomial.without(result).without(joined->argument) *
                            both.polynomial.terms()[0].monomial;
        }
    }
    return ExactPolynomial(std::move(terms));
}

}  // namespace rltasl
