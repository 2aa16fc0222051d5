#pragma once

#include <vector>

#include "checker/model.hpp"

namespace rltasl::check {

/// What the steps V and Z need to know of the model. It is the same in every case.
class SideConditions {
  public:
    /// `model` must outlive this.
    SideConditions(const Model& model, const Monomials& monomials);

    /// The range of x in the model, if any feasible point can move x to an end of it at no cost.
    /// Otherwise it throws a Refusal.
    [[nodiscard]] Interval ends_that_suffice(int x) const;
    /// Whether, at every feasible point, all the variables of one of the lists are 0.
    [[nodiscard]] bool one_is_zero(const std::vector<int>& first,
                                   const std::vector<int>& second) const;

  private:
    struct Membership {
        int set;
        int place;
    };

    const Model& model_;
    std::vector<const char*> obstacle_;  ///< For each variable, what forbids V, or null.
    std::vector<std::vector<Membership>> memberships_;
};

}  // namespace rltasl::check
