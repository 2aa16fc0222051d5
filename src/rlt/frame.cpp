#include "rlt/frame.hpp"

#include <utility>

namespace rltasl {
namespace {

/// Encloses a + b, and is a single point if the sum is exact.
Interval enclose_sum(double a, double b) {
    const double sum = a + b;
    const double error = sum_error(a, b, sum);
    return {error < 0 ? round_down(sum) : sum, error > 0 ? round_up(sum) : sum};
}

}  // namespace

Axis Axis::centred(Interval x) {
    const double centre = x.centre();
    const double radius =
        std::max(enclose_sum(x.upper, -centre).upper, enclose_sum(centre, -x.lower).upper);
    return {centre, radius, {-1, 1}};
}

Axis Axis::shifted(Interval x, double offset, double scale) {
    const Interval moved{enclose_sum(x.lower, -offset).lower, enclose_sum(x.upper, -offset).upper};
    return {offset, scale, {moved.lower / scale, moved.upper / scale}};
}

Interval Axis::to_original(Interval s) const { return Interval{offset, offset} + scale * s; }

Frame::Frame(const Lifting& lifting, IndexedVector<VariableId, Axis> axes)
    : axes_(std::move(axes)),
      scales_(lifting.size(), 1.0),
      extents_(lifting.size(), 1.0),
      is_plain_(lifting.size(), 1) {
    for (const VariableId j : axes_.ids()) set_axis(j, axes_[j]);
    for (const ColumnId column : lifting.columns()) {
        if (lifting.is_product(column)) update_product(lifting, column);
    }
}

void Frame::set_axis(VariableId j, const Axis& axis) {
    const ColumnId column = Lifting::column(j);
    axes_[j] = axis;
    scales_[column] = axis.scale;
    extents_[column] =
        std::abs(axis.offset) + axis.scale * (axis.range.is_finite() ? axis.range.magnitude() : 1);
    is_plain_[column] = axis.is_plain();
}

void Frame::update_product(const Lifting& lifting, ColumnId column) {
    const Lifting::Factor& factor = lifting.factors(column).front();
    const ColumnId own = Lifting::column(factor.variable);
    scales_[column] = scales_[factor.rest] * scales_[own];
    extents_[column] = extents_[factor.rest] * extents_[own];
    is_plain_[column] = is_plain_[factor.rest] && is_plain_[own];
}

}  // namespace rltasl
