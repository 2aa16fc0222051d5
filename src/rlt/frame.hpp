#pragma once

#include "rlt/lifting.hpp"

namespace rltasl {

/// The coordinate s of a variable x = offset + scale·s. `range` covers the variable's range.
struct Axis {
    double offset = 0;
    double scale = 1;
    Interval range;

    /// Puts a finite range on [-1, 1]. A fixed variable gets the scale 0.
    [[nodiscard]] static Axis centred(Interval x);

    /// The scale must be a power of two, so that dividing by it is exact.
    [[nodiscard]] static Axis shifted(Interval x, double offset, double scale = 1);

    [[nodiscard]] bool is_plain() const { return offset == 0 && scale == 1; }
    [[nodiscard]] double to_original(double s) const { return offset + scale * s; }

    /// Encloses the values of x for which s lies in the given range.
    [[nodiscard]] Interval to_original(Interval s) const;
};

/// The coordinates in which a node's relaxation is written.
class Frame {
  public:
    Frame() = default;
    Frame(const Lifting& lifting, IndexedVector<VariableId, Axis> axes);

    /// Afterwards, the products that hold the variable must be updated in their order.
    void set_axis(VariableId j, const Axis& axis);
    void update_product(const Lifting& lifting, ColumnId column);

    [[nodiscard]] const Axis& operator[](VariableId j) const { return axes_[j]; }

    /// The product of the scales of the column's variables.
    [[nodiscard]] double scale(ColumnId column) const { return scales_[column]; }

    /// The size of the numbers that rewriting the column's monomial in s brings up, on which
    /// rounding errors depend. It is 0 if that is exact. An infinite range counts as 1.
    [[nodiscard]] double reach(ColumnId column) const {
        return is_plain_[column] ? 0 : extents_[column];
    }

    /// The same size, whether or not rewriting is exact. It bounds the monomial if that is finite.
    [[nodiscard]] double extent(ColumnId column) const { return extents_[column]; }

  private:
    IndexedVector<VariableId, Axis> axes_;
    LiftedPoint scales_;
    LiftedPoint extents_;
    IndexedVector<ColumnId, char> is_plain_;  ///< Whether it is the same in s as in x.
};

}  // namespace rltasl
