#include "checker/range.hpp"

namespace rltasl::check {
namespace {

Interval power_range(const Domain& x, int exponent) {
    if (exponent == 1) return x.range;
    End lower = x.range.lower;
    End upper = x.range.upper;
    for (int k = 1; k < exponent; ++k) {
        lower = lower * x.range.lower;
        upper = upper * x.range.upper;
    }
    Interval result = between(lower, upper);
    if (!x.is_two_valued && x.range.lower.sign() < 0 && x.range.upper.sign() > 0) result.reach({});
    return result;
}

}  // namespace

void Range::EndSum::add(const End& end, int sign) {
    finite.add(end.value, sign);
    if (end.open) open += sign;
    if (end.infinity != 0) infinite += sign;
}

End Range::EndSum::end(int side) const {
    return infinite > 0 ? End::infinite(side) : End{finite, open > 0};
}

Range::Range(Combination& combination, bool is_exact)
    : combination_(&combination), is_exact_(is_exact) {
    for (const Monomial m : combination.r.support()) count_term(m, 1);
}

Interval Range::with(int coordinate, const Domain& part) const {
    Range changed = *this;
    const std::vector<Sum::Holder>& terms = combination_->r.holders(coordinate);
    for (const Sum::Holder& term : terms) changed.count_term(term.monomial, -1);
    changed.changed_ = coordinate;
    changed.part_ = &part;
    for (const Sum::Holder& term : terms) changed.count_term(term.monomial, 1);
    return changed.on_box();
}

const Domain& Range::domain(int coordinate) const {
    return coordinate == changed_ ? *part_ : combination_->domain(coordinate);
}

void Range::count(const Interval& range, int sign) {
    lower_.add(range.lower, sign);
    upper_.add(range.upper, sign);
}

void Range::count_term(Monomial m, int sign) {
    const Sum& r = combination_->r;
    const Number& a = r.coefficient(m);
    if (a.sign() == 0) return;
    const std::span<const Power> powers = r.monomials.powers(m);
    if (powers.empty()) return count(Interval::point(a), sign);
    if (powers.size() == 1 && powers[0].exponent <= 2) {
        const int x = powers[0].variable;
        const Monomial linear = r.monomials.times(kOne, x);
        const Monomial square = r.monomials.times(linear, x);
        if (m == linear && r.coefficient(square).sign() != 0) return;  // The square counts it.
        if (m == square) return count(parabola(a, r.coefficient(linear), domain(x)), sign);
    }

    // Most terms in a frame have the range [−|a|, |a|].
    bool all_unit = true;
    bool has_odd = false;
    for (const Power& power : powers) {
        all_unit = all_unit && domain(power.variable).is_unit;
        has_odd = has_odd || power.exponent % 2 == 1;
    }
    if (all_unit && has_odd) {
        lower_.finite.add(a, -sign * a.sign());
        upper_.finite.add(a, sign * a.sign());
        return;
    }
    Interval range = power_range(domain(powers[0].variable), powers[0].exponent);
    for (const Power& power : powers.subspan(1)) {
        range = range * power_range(domain(power.variable), power.exponent);
    }
    count(a * range, sign);
}

/// The range of a·x² + b·x, where a is not 0.
Interval Range::parabola(const Number& a, const Number& b, const Domain& x) const {
    const auto value = [&](const End& end) {
        if (end.infinity != 0) return End::infinite(a.sign());
        return End{(a * end.value + b) * end.value, end.open};
    };
    const auto slope_sign = [&](const End& end) {
        return end.infinity != 0 ? end.infinity * a.sign() : (a * end.value * 2 + b).sign();
    };
    Interval range = between(value(x.range.lower), value(x.range.upper));
    if (!x.is_two_valued && slope_sign(x.range.lower) * slope_sign(x.range.upper) < 0) {
        // The vertex is −b²/(4a): the lower end if a > 0, and otherwise the upper.
        const Number top = -(b * b);
        const Number bottom = a * (4 * a.sign());
        range.reach({(is_exact_ ? top / bottom : top.divided_down(bottom)) * a.sign()});
    }
    return range;
}

}  // namespace rltasl::check
