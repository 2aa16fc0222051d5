#include "rlt/j_set.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>

namespace rltasl {
namespace {

using Coefficients = boost::container::small_vector<double, 8>;

/// A factor with a larger bound than this is useless to an LP, and spoils its conditioning.
constexpr double kLargestBound = 1e9;

double usable(double bound) { return std::abs(bound) <= kLargestBound ? bound : 0; }

/// A J-set's factors imply those of its divisors only after dividing by widths, so a range with no
/// width to speak of is extended upward. That loses nothing if the variable is fixed: it then sits
/// at the lower end, where the factors are exact.
Interval factor_range(const Axis& axis) {
    const double least_width = axis.range.is_point() ? 1 : 1e-3;
    return {usable(axis.range.lower),
            usable(std::max(axis.range.upper, axis.range.lower + least_width))};
}

/// The coefficients of (upper − s)^uppers · (s − lower)^(exponent − uppers), lowest power first.
Coefficients univariate_factor(Interval range, int exponent, int uppers) {
    Coefficients product(exponent + 1, 0.0);
    product[0] = 1;
    for (int slot = 0; slot < exponent; ++slot) {
        const double constant = slot < uppers ? range.upper : -range.lower;
        const double slope = slot < uppers ? -1 : 1;
        for (int k = slot + 1; k > 0; --k) {
            product[k] = constant * product[k] + slope * product[k - 1];
        }
        product[0] *= constant;
    }
    return product;
}

}  // namespace

JSet::JSet(const Lifting& lifting, ColumnId column)
    : divisors_{Lifting::kConstant}, degree_(lifting.monomial(column).degree()) {
    lifting.monomial(column).for_each_power([&](VariableId variable, int exponent) {
        const int stride = size();
        powers_.push_back({variable, exponent, stride});
        for (int k = 0; k < stride * exponent; ++k) {
            divisors_.push_back(lifting.at(lifting.monomial(divisors_[k]) * Monomial{variable}));
        }
    });
}

bool JSet::exists(const Frame& frame, int choice) const {
    return std::ranges::all_of(powers_, [&](const Power& power) {
        const Interval range = frame[power.variable].range;
        const int uppers = power.digit(choice);
        return (uppers == 0 || std::abs(range.upper) + 1 < kLargestBound) &&
               (uppers == power.exponent || std::abs(range.lower) <= kLargestBound);
    });
}

void JSet::expand(const Frame& frame, int choice, std::vector<double>& coefficients) const {
    coefficients.resize(size());
    coefficients[0] = 1;
    for (const Power& power : powers_) {
        const Coefficients factor = univariate_factor(factor_range(frame[power.variable]),
                                                      power.exponent, power.digit(choice));
        for (int k = power.exponent; k >= 0; --k) {
            for (int i = 0; i < power.stride; ++i) {
                coefficients[k * power.stride + i] = factor[k] * coefficients[i];
            }
        }
    }
}

std::vector<JSet::Slot> JSet::slots(const Frame& frame, int choice) const {
    std::vector<Slot> slots;
    slots.reserve(degree_);
    for (const Power& power : powers_) {
        const auto [lower, upper] = factor_range(frame[power.variable]);
        for (int slot = 0; slot < power.exponent; ++slot) {
            const bool is_upper = slot < power.digit(choice);
            slots.push_back({power.variable, is_upper ? upper : lower, is_upper});
        }
    }
    return slots;
}

void JSet::evaluate(const Frame& frame, const LiftedPoint& point,
                    std::vector<double>& values) const {
    values.resize(size());
    for (int k = 0; k < size(); ++k) values[k] = point[divisors_[k]];
    if (is_bilinear()) {  // McCormick's, which most are.
        const Interval x = factor_range(frame[powers_[0].variable]);
        const Interval y = factor_range(frame[powers_[1].variable]);
        const auto at = [one = values[0], s = values[1], t = values[2], st = values[3]](
                            double a, double b) { return st - a * t - b * (s - a * one); };
        values = {at(x.lower, y.lower), -at(x.upper, y.lower), -at(x.lower, y.upper),
                  at(x.upper, y.upper)};
        return;
    }
    // De Casteljau's scheme, along one variable at a time: each round turns one more slot of
    // every entry from a plain s into a bound factor.
    for (const auto& [variable, exponent, stride] : powers_) {
        const auto [lower, upper] = factor_range(frame[variable]);
        Coefficients moments(exponent + 1);
        Coefficients rest;
        for (int first = 0; first < size(); ++first) {
            if (first / stride % (exponent + 1) != 0) continue;
            for (int k = 0; k <= exponent; ++k) moments[k] = values[first + k * stride];
            for (int uppers = 0; uppers <= exponent; ++uppers) {
                rest = moments;
                for (int left = exponent - uppers; left > 0; --left) {
                    for (int k = 0; k < left; ++k) rest[k] = rest[k + 1] - lower * rest[k];
                }
                values[first + uppers * stride] = rest[0];
                for (int k = 0; k < exponent - uppers; ++k) {
                    moments[k] = upper * moments[k] - moments[k + 1];
                }
            }
        }
    }
}

}  // namespace rltasl
