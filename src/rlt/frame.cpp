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
    : axes_(std::move(axes)) {
    Point values(axes_.size());
    for (const VariableId j : axes_.ids()) values[j] = axes_[j].scale;
    lifting.lift(values, scales_);

    for (const VariableId j : axes_.ids()) {
        const auto& [offset, scale, range] = axes_[j];
        values[j] = std::abs(offset) + scale * (range.is_finite() ? range.magnitude() : 1);
    }
    lifting.lift(values, extents_);
    reaches_ = extents_;

    LiftedPoint unchanged;
    for (const VariableId j : axes_.ids()) {
        values[j] = axes_[j].offset == 0 && axes_[j].scale == 1 ? 1 : 0;
    }
    lifting.lift(values, unchanged);
    for (const ColumnId column : lifting.columns()) {
        if (unchanged[column] == 1) reaches_[column] = 0;
    }
}

}  // namespace rltasl
