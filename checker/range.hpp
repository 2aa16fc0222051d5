#pragma once

#include "checker/combination.hpp"

namespace rltasl::check {

/// The range of a combination's r on its box, as a sum from which terms can be taken out again.
class Range {
  public:
    /// The vertex of a parabola has a denominator of its own, and many of those are slow to add up.
    /// So unless `is_exact`, its value is rounded outward, to 128 bits.
    Range(Combination& combination, bool is_exact);

    [[nodiscard]] Interval on_box() const { return {lower_.end(-1), upper_.end(1)}; }
    /// On the box with that domain for the coordinate.
    [[nodiscard]] Interval with(int coordinate, const Domain& part) const;

  private:
    /// A sum of lower ends, or of upper ends.
    struct EndSum {
        Number finite;
        int open = 0;
        int infinite = 0;

        void add(const End& end, int sign);
        [[nodiscard]] End end(int side) const;
    };

    [[nodiscard]] const Domain& domain(int coordinate) const;
    /// Adds the range of a term, or with `sign` −1 takes it out.
    void count_term(Monomial m, int sign);
    void count(const Interval& range, int sign);
    [[nodiscard]] Interval parabola(const Number& a, const Number& b, const Domain& x) const;

    Combination* combination_;
    bool is_exact_;
    EndSum lower_;
    EndSum upper_;
    int changed_ = -1;  ///< The coordinate that has the domain `part_`.
    const Domain* part_ = nullptr;
};

}  // namespace rltasl::check
