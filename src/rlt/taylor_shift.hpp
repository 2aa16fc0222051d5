#pragma once

#include <span>
#include <vector>

#include "exact/ball.hpp"
#include "rlt/frame.hpp"

namespace rltasl {

/// Rewrites polynomials over a fixed set of columns from x to s, where x = offset + scale·s.
/// It applies Horner's rule to one variable at a time, as a list of steps made in advance.
class TaylorShift {
  public:
    TaylorShift() = default;

    /// Covers `columns` and all their divisors.
    TaylorShift(const Lifting& lifting, std::vector<ColumnId> columns);

    /// The columns covered, in order, starting with the constant.
    [[nodiscard]] const std::vector<ColumnId>& columns() const { return columns_; }
    [[nodiscard]] int position(ColumnId column) const;

    /// Turns coefficients in x, one for each of `columns()`, into coefficients in s.
    void apply(const Frame& frame, std::span<double> coefficients) const;

    /// The same with the error of each coefficient, which is slower.
    void apply(const Lifting& lifting, const Frame& frame, std::span<Ball> coefficients) const;

    /// The adjoint: turns the columns' values in s into their values in x.
    void apply_adjoint(const Frame& frame, std::span<double> values) const;

  private:
    /// coefficient[to] += offset of the variable · coefficient[from].
    struct Step {
        VariableId variable;
        int from;
        int to;
    };

    std::vector<ColumnId> columns_;
    std::vector<Step> steps_;
};

}  // namespace rltasl
