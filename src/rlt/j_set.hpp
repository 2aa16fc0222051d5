#pragma once

#include <vector>

#include "rlt/frame.hpp"

namespace rltasl {

/// The bound-factor constraints of one monomial J: all products that take, for each of J's slots,
/// either s − lower or upper − s. Each is non-negative on the box, and linear in J's divisors.
///
/// A variable with exponent e offers e + 1 choices, by how many of its slots take the upper bound,
/// and e + 1 powers. So one mixed-radix number counts both the constraints and the divisors.
class JSet {
  public:
    JSet(const Lifting& lifting, ColumnId column);

    [[nodiscard]] int size() const { return static_cast<int>(divisors_.size()); }
    [[nodiscard]] int degree() const { return degree_; }
    [[nodiscard]] bool is_bilinear() const { return degree_ == 2 && size() == 4; }

    /// The columns of J's divisors, from the constant to J itself.
    [[nodiscard]] const std::vector<ColumnId>& divisors() const { return divisors_; }

    /// Whether the frame has all the bounds that constraint `choice` needs.
    [[nodiscard]] bool exists(const Frame& frame, int choice) const;

    /// Writes the coefficients of constraint `choice`, which must exist, for `divisors()`.
    void expand(const Frame& frame, int choice, std::vector<double>& coefficients) const;

    /// One factor of a constraint: s − end, or end − s.
    struct Slot {
        VariableId variable;
        double end;
        bool is_upper;
    };

    /// The factors of constraint `choice`, which must exist.
    [[nodiscard]] std::vector<Slot> slots(const Frame& frame, int choice) const;

    /// Writes the value of every constraint at `point`, which is in the frame's coordinates.
    /// The value of a constraint that does not exist means nothing.
    void evaluate(const Frame& frame, const LiftedPoint& point, std::vector<double>& values) const;

  private:
    struct Power {
        VariableId variable;
        int exponent;
        int stride;  ///< The place value of this variable's digit.

        [[nodiscard]] int digit(int number) const { return number / stride % (exponent + 1); }
    };

    std::vector<Power> powers_;
    std::vector<ColumnId> divisors_;
    int degree_;
};

}  // namespace rltasl
