#pragma once

#include <vector>

#include "model/polynomial.hpp"
#include "rlt/taylor_shift.hpp"

namespace rltasl {

/// A polynomial as a linear function of a lifting's columns.
class LiftedPolynomial {
  public:
    LiftedPolynomial() = default;

    /// The lifting must hold every monomial of the polynomial.
    LiftedPolynomial(const Lifting& lifting, const Polynomial& polynomial);

    /// The columns of its monomials and their divisors, starting with the constant.
    [[nodiscard]] const std::vector<ColumnId>& columns() const { return shift_.columns(); }
    [[nodiscard]] const std::vector<double>& coefficients() const { return coefficients_; }
    [[nodiscard]] const Inexactness& inexactness() const { return inexactness_; }
    [[nodiscard]] int size() const { return static_cast<int>(coefficients_.size()); }
    [[nodiscard]] double value(const LiftedPoint& point) const;

    /// Writes its coefficients in the frame's coordinates, one for each of `columns()`.
    /// Returns a margin for the error in the rewritten polynomial's values, which holds on finite
    /// ranges.
    double rewrite(const Frame& frame, std::vector<double>& coefficients) const;

    /// The same with an error for each coefficient, which holds on any range.
    void rewrite(const Lifting& lifting, const Frame& frame, std::vector<Ball>& coefficients) const;

  private:
    TaylorShift shift_;
    std::vector<double> coefficients_;
    int degree_ = 0;
    Inexactness inexactness_;
};

}  // namespace rltasl
