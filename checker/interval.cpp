#include "checker/interval.hpp"

#include <cmath>

#include "checker/refusal.hpp"

namespace rltasl::check {
namespace {

/// Whether, as an end on `side` (−1 for lower, 1 for upper), `a` admits a number that `b` does not.
bool is_looser(const End& a, const End& b, int side) {
    const int order = side > 0 ? compare(a, b) : compare(b, a);
    return order > 0 || (order == 0 && !a.open && b.open);
}

bool nothing_between(const End& lower, const End& upper) {
    const int order = compare(lower, upper);
    return order > 0 || (order == 0 && (lower.open || upper.open));
}

/// Both are lower ends, or both upper.
void add_end(End& a, const End& b) {
    if (b.infinity != 0) a = b;
    if (a.infinity != 0) return;
    a.value.add(b.value, 1);
    a.open = a.open || b.open;
}

}  // namespace

double End::to_double(Rounding rounding) const {
    return infinity != 0 ? infinity * HUGE_VAL : value.to_double(rounding);
}

int compare(const End& a, const End& b) {
    return a.infinity != 0 || b.infinity != 0 ? a.infinity - b.infinity : compare(a.value, b.value);
}

bool Interval::is_empty() const { return nothing_between(lower, upper); }

bool Interval::holds(const Interval& other) const {
    return !is_looser(other.lower, lower, -1) && !is_looser(other.upper, upper, 1);
}

bool Interval::misses(const Interval& other) const {
    return nothing_between(lower, other.upper) || nothing_between(other.lower, upper);
}

void Interval::reach(const End& end) {
    if (is_looser(end, lower, -1)) lower = end;
    if (is_looser(end, upper, 1)) upper = end;
}

std::string Interval::describe() const {
    return text(lower.open ? "(" : "[", decimal(lower.to_double(Rounding::kNearest)), ", ",
                decimal(upper.to_double(Rounding::kNearest)), upper.open ? ")" : "]");
}

Interval intersection(const Interval& a, const Interval& b) {
    return {is_looser(a.lower, b.lower, -1) ? b.lower : a.lower,
            is_looser(a.upper, b.upper, 1) ? b.upper : a.upper};
}

Interval rounded_inward(Interval a) {
    if (a.lower.infinity == 0 && (a.lower.open || !a.lower.value.is_whole())) {
        a.lower = {a.lower.value.floor() + 1};
    }
    if (a.upper.infinity == 0 && (a.upper.open || !a.upper.value.is_whole())) {
        a.upper = {a.upper.value.is_whole() ? a.upper.value - 1 : a.upper.value.floor()};
    }
    return a;
}

Interval between(const End& a, const End& b) {
    Interval result{a, a};
    result.reach(b);
    return result;
}

Interval operator+(Interval a, const Interval& b) {
    add_end(a.lower, b.lower);
    add_end(a.upper, b.upper);
    return a;
}

End operator*(const End& a, const End& b) {
    const int sign = a.sign() * b.sign();
    // A factor that reaches 0 makes the product reach it, whatever the other is.
    if (sign == 0) return {{}, (a.sign() != 0 || a.open) && (b.sign() != 0 || b.open)};
    if (a.infinity != 0 || b.infinity != 0) return End::infinite(sign);
    return {a.value * b.value, a.open || b.open};
}

Interval operator*(const Number& factor, const Interval& a) {
    const End scale{factor};
    if (factor.sign() < 0) return {scale * a.upper, scale * a.lower};
    return {scale * a.lower, scale * a.upper};
}

Interval operator*(const Interval& a, const Interval& b) {
    Interval result = between(a.lower * b.lower, a.upper * b.upper);
    result.reach(a.lower * b.upper);
    result.reach(a.upper * b.lower);
    return result;
}

}  // namespace rltasl::check
