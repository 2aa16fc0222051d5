#pragma once

#include <memory>
#include <vector>

#include "rlt/lifted_model.hpp"

namespace rltasl {

/// A family of polynomial inequalities whose linearisations strengthen the relaxation.
class Separator {
  public:
    virtual ~Separator() = default;

    /// Whether the model has the structure that the family needs.
    [[nodiscard]] virtual bool applies() const = 0;

    /// Appends constraints that `point`, in the model's coordinates, violates. They hold for every
    /// feasible point of `box`, and use only the lifting's monomials.
    virtual void separate(const Box& box, const LiftedPoint& point,
                          std::vector<Constraint>& cuts) = 0;
};

/// The separators that apply to a model, which must outlive them.
[[nodiscard]] std::vector<std::unique_ptr<Separator>> make_separators(const LiftedModel& lifted);

/// Tangents of powers, or chords for integers, and their perspectives where a binary switches the
/// variable off.
[[nodiscard]] std::unique_ptr<Separator> make_tangent_separator(const LiftedModel& lifted);

/// Supporting planes of second-order cones, plain and rotated.
[[nodiscard]] std::unique_ptr<Separator> make_cone_separator(const LiftedModel& lifted);

/// Linear rows times variables and bound factors, where the products are columns already.
[[nodiscard]] std::unique_ptr<Separator> make_row_product_separator(const LiftedModel& lifted);

/// The odd-cycle inequalities of the graph of products of two binaries.
[[nodiscard]] std::unique_ptr<Separator> make_odd_cycle_separator(const LiftedModel& lifted);

/// Squares of linear forms, from eigenvectors of the moment matrix on small cliques.
[[nodiscard]] std::unique_ptr<Separator> make_eigenvector_separator(const LiftedModel& lifted);

/// The value of a polynomial with its monomials read from `point`.
[[nodiscard]] double linearised(const Polynomial& polynomial, const Lifting& lifting,
                                const LiftedPoint& point);

/// For a cut whose coefficients each took a dozen roundings, and that has no room to spare far from
/// where it touches.
constexpr Inexactness kRoundedCut{.relative = 16 * kEpsilon};

/// The constraint `body` ≥ 0, loosened for the rounding in coefficients that were computed for use
/// near `point`.
[[nodiscard]] Constraint non_negative(Polynomial body, const Lifting& lifting,
                                      const LiftedPoint& point);

}  // namespace rltasl
