#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "model/model.hpp"

namespace rltasl {

/// A range that a variable must lie in.
struct Deduction {
    VariableId variable;
    Interval range;
};

/// Two cases, one of which holds at every feasible point.
struct Disjunction {
    double violation = 0;  ///< By the point that it is to cut off. The largest is taken.
    std::array<std::vector<Deduction>, 2> cases{};
};

class Univariate;

/// All that the solver knows of one kind of relation that is no polynomial. It has no state, and
/// gets the relation's variables with each call.
class RelationHandler {
  public:
    using Members = std::span<const VariableId>;

    virtual ~RelationHandler() = default;

    [[nodiscard]] virtual bool holds(Members members, const Point& point,
                                     double tolerance) const = 0;

    /// Whether it holds at every point that has just these zeros.
    [[nodiscard]] virtual bool holds_with_zeros(
        Members members, const std::function<bool(VariableId)>& is_zero) const = 0;

    /// Appends ranges that every point of `box` in the relation has.
    virtual void deduce(Members members, const Box& box,
                        std::vector<Deduction>& deductions) const = 0;

    /// Cases that both exclude `point`. With no point, any that are still undecided in `box`.
    [[nodiscard]] virtual std::optional<Disjunction> split(Members members, const Box& box,
                                                           const Point* point) const = 0;

    /// Narrows `box` to the discrete choices nearest to `point`, for a local solver.
    virtual void fix_choices(Members members, const Point& point, Box& box) const = 0;

    /// Whether a member with that value stays fixed when the duals are found.
    [[nodiscard]] virtual bool pins(double value, double tolerance) const = 0;

    /// Null unless the relation is y = f(x), which has derivatives and lines too.
    [[nodiscard]] virtual const Univariate* as_function() const { return nullptr; }
};

}  // namespace rltasl
