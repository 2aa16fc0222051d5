#pragma once

#include <vector>

#include "model/relation.hpp"
#include "support/tolerances.hpp"

namespace rltasl {

/// A polynomial arranged for interval arithmetic, in which a·x² + b·x counts as one summand so
/// that its range is exact. Each summand is blurred by the rounding of its data, so that a root
/// or a zero that the user meant to be feasible is never cut off.
class IntervalSum {
  public:
    explicit IntervalSum(const Polynomial& polynomial);

    [[nodiscard]] int size() const { return static_cast<int>(summands_.size()); }
    [[nodiscard]] Interval range(const Box& box) const;

    /// Appends the ranges that variables must have for the sum to lie in `sides` on `box`.
    /// Returns false if it cannot, by more than rounded data can explain.
    [[nodiscard]] bool deduce(const Box& box, Interval sides, std::vector<Interval>& scratch,
                              std::vector<Deduction>& deductions) const;

  private:
    /// coefficient·monomial + linear·x, where `linear` is 0 unless the monomial is x².
    struct Summand {
        double coefficient;
        Monomial monomial;
        double linear = 0;

        [[nodiscard]] Interval range(const Box& box) const;
        [[nodiscard]] Interval half_ratio() const;  ///< linear / (2·coefficient).
        void deduce(const Box& box, Interval value, std::vector<Deduction>& deductions) const;
    };

    Inexactness inexactness_;
    std::vector<Summand> summands_;
};

}  // namespace rltasl
