#include "exact/enclosure.hpp"

#include <gmpxx.h>

#include <utility>

namespace rltasl {
namespace {

thread_local int working_bits = std::numeric_limits<double>::digits;

/// MPFR keeps constants such as π for each thread, and leaves it to the thread to free them.
struct CacheOwner {
    ~CacheOwner() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
};

}  // namespace

Enclosure::Precision::Precision(int bits) : outer_(std::exchange(working_bits, bits)) {
    thread_local const CacheOwner owner;
}

Enclosure::Precision::~Precision() { working_bits = outer_; }

Enclosure::Enclosure(double value) {
    mpfr_init2(lower_, working_bits);
    mpfr_init2(upper_, working_bits);
    mpfr_set_d(lower_, value, MPFR_RNDD);
    mpfr_set_d(upper_, value, MPFR_RNDU);
}

Enclosure::Enclosure(const Number& number) : Enclosure(number.nearest()) {
    if (number.is_double()) return;
    constexpr int kBase = 16;
    const mpq_class fraction(number.hexadecimal(), kBase);
    mpfr_set_q(lower_, fraction.get_mpq_t(), MPFR_RNDD);
    mpfr_set_q(upper_, fraction.get_mpq_t(), MPFR_RNDU);
}

Enclosure::Enclosure(mpfr_srcptr lower, mpfr_srcptr upper) : Enclosure() {
    mpfr_set(lower_, lower, MPFR_RNDD);
    mpfr_set(upper_, upper, MPFR_RNDU);
}

Enclosure::Enclosure(const Enclosure& other) : Enclosure(other.lower_, other.upper_) {}

Enclosure& Enclosure::operator=(Enclosure other) noexcept {
    mpfr_swap(lower_, other.lower_);
    mpfr_swap(upper_, other.upper_);
    return *this;
}

Enclosure::~Enclosure() {
    mpfr_clear(lower_);
    mpfr_clear(upper_);
}

Enclosure Enclosure::value_of(Unary function, const Enclosure& x) {
    Enclosure value;
    const bool is_exact = function(value.lower_, x.lower_, MPFR_RNDD) == 0;
    mpfr_set(value.upper_, value.lower_, MPFR_RNDU);
    if (!is_exact) mpfr_nextabove(value.upper_);
    return value;
}

Enclosure Enclosure::value_of(Binary function, const Enclosure& x, const Enclosure& y) {
    Enclosure value;
    const bool is_exact = function(value.lower_, x.lower_, y.lower_, MPFR_RNDD) == 0;
    mpfr_set(value.upper_, value.lower_, MPFR_RNDU);
    if (!is_exact) mpfr_nextabove(value.upper_);
    return value;
}

Enclosure Enclosure::over_corners(Binary function, const Enclosure& a, const Enclosure& b) {
    if (!a.is_finite() || !b.is_finite()) return std::nan("");
    Enclosure range = value_of(function, a, b);
    Enclosure corner;
    const auto cover = [&](mpfr_srcptr x, mpfr_srcptr y) {
        const bool is_exact = function(corner.lower_, x, y, MPFR_RNDD) == 0;
        mpfr_min(range.lower_, range.lower_, corner.lower_, MPFR_RNDD);
        if (!is_exact) mpfr_nextabove(corner.lower_);
        mpfr_max(range.upper_, range.upper_, corner.lower_, MPFR_RNDU);
    };
    if (!a.is_point()) cover(a.upper_, b.lower_);
    if (!b.is_point()) cover(a.lower_, b.upper_);
    if (!a.is_point() && !b.is_point()) cover(a.upper_, b.upper_);
    return range;
}

bool Enclosure::is_finite() const { return mpfr_number_p(lower_) && mpfr_number_p(upper_); }

bool Enclosure::is_point() const { return mpfr_equal_p(lower_, upper_); }

bool Enclosure::may_be_zero() const {
    return !is_finite() || (mpfr_sgn(lower_) <= 0 && mpfr_sgn(upper_) >= 0);
}

bool Enclosure::is_negative() const { return is_finite() && mpfr_sgn(upper_) < 0; }

double Enclosure::nearest() const { return mpfr_get_d(lower_, MPFR_RNDN); }

Interval Enclosure::enclosure() const {
    if (!is_finite()) return {};
    return {mpfr_get_d(lower_, MPFR_RNDD), mpfr_get_d(upper_, MPFR_RNDU)};
}

Enclosure operator-(const Enclosure& a) {
    Enclosure negative;
    mpfr_neg(negative.lower_, a.upper_, MPFR_RNDD);
    mpfr_neg(negative.upper_, a.lower_, MPFR_RNDU);
    return negative;
}

Enclosure operator+(const Enclosure& a, const Enclosure& b) {
    Enclosure sum;
    mpfr_add(sum.lower_, a.lower_, b.lower_, MPFR_RNDD);
    mpfr_add(sum.upper_, a.upper_, b.upper_, MPFR_RNDU);
    return sum;
}

Enclosure operator*(const Enclosure& a, const Enclosure& b) {
    return Enclosure::over_corners(mpfr_mul, a, b);
}

Enclosure operator/(const Enclosure& a, const Enclosure& b) {
    return b.may_be_zero() ? std::nan("") : Enclosure::over_corners(mpfr_div, a, b);
}

Enclosure hull(const Enclosure& a, const Enclosure& b) {
    if (!a.is_finite() || !b.is_finite()) return std::nan("");
    Enclosure both;
    mpfr_min(both.lower_, a.lower_, b.lower_, MPFR_RNDD);
    mpfr_max(both.upper_, a.upper_, b.upper_, MPFR_RNDU);
    return both;
}

}  // namespace rltasl
