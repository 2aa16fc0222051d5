#pragma once

#include "expression/results.hpp"

namespace rltasl {

/// Translates comparisons and floors as the judge of a point reads them: each operand is evaluated
/// exactly, and then rounded to the nearest double.
///
/// Polynomials in integers lie on a grid, and become whole numbers, and their quotients keep a
/// known distance from the jump, so that no point is left on it. Any other jump is open: at the
/// jump itself its relation allows both values. So is one that only the rounding of data decides,
/// as in floor(n/10 + 0.3 − 1.3) at 10, so that a bound also holds for what was meant.
class Jumps {
  public:
    /// Both must outlive this.
    Jumps(Algebra& algebra, Results& results) : algebra_(algebra), results_(results) {}

    /// 1 if a > b, and otherwise 0.
    [[nodiscard]] Expansion is_greater(const Expansion& a, const Expansion& b);
    [[nodiscard]] Expansion floor(const Expansion& a);

  private:
    [[nodiscard]] Expansion is_positive(ExactPolynomial whole, Interval range = {});
    [[nodiscard]] Interval threshold_of(const Expansion& a, const Expansion& b,
                                        const ExactPolynomial& difference) const;
    [[nodiscard]] std::optional<ExactPolynomial> whole_numerator(const Expansion& a,
                                                                 const Grid& grid);
    [[nodiscard]] std::optional<ExactPolynomial> shortfall(const Expansion& a, const Grid& grid,
                                                           double offset);

    Algebra& algebra_;
    Results& results_;
};

}  // namespace rltasl
