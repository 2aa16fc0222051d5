#pragma once

#include "bounding/first_order/splitting.hpp"

namespace rltasl {

/// Bounds a box by a few hundred iterations of the splitting, and stops as soon as its fate is
/// clear. Every variable must have a finite range.
class FirstOrderBounder final : public Bounder {
  public:
    /// The lifting must hold every product of two nonlinear variables, and outlive this.
    explicit FirstOrderBounder(const LiftedModel& lifted)
        : lifted_(lifted), is_quadratic_(lifted.model.degree() <= 2), splitting_(lifted) {}

    [[nodiscard]] Bound bound(const BoundRequest& request) override;

  private:
    [[nodiscard]] Bound converge(const BoundRequest& request);
    void argue(const BoundRequest& request, const Frame& frame, Bound& bound) const;
    [[nodiscard]] Point violations() const;
    [[nodiscard]] std::vector<Deduction> reduce_by_slopes(const BoundRequest& request,
                                                          const Frame& frame, double bound) const;

    const LiftedModel& lifted_;
    bool is_quadratic_;
    Splitting splitting_;
};

}  // namespace rltasl
