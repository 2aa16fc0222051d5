#pragma once

#include <vector>

#include "rlt/lifted_model.hpp"
#include "support/random.hpp"

// Ways to choose the variables that a short search takes as fixed. Each fixes about `share` of
// those that it concerns.

namespace rltasl {

/// Integers, and first those at which the relaxation agrees with the centre.
[[nodiscard]] std::vector<VariableId> agreeing_integers(const Model& model, const Point& relaxed,
                                                        const Point& centre, double share,
                                                        Random& random);

/// Continuous variables that leave the products linear (Berthold and Gleixner's undercover).
[[nodiscard]] std::vector<VariableId> covering_variables(const LiftedModel& lifted, double share,
                                                         Random& random);

/// The integers, or if there are none the nonlinear variables, outside a region that grows from a
/// random one through rows and products. What is left free can then move together.
class Regions {
  public:
    explicit Regions(const LiftedModel& lifted);

    [[nodiscard]] std::vector<VariableId> outside_one(double share, Random& random) const;

  private:
    std::vector<VariableId> candidates_;
    IndexedVector<VariableId, bool> is_candidate_;
    std::vector<std::vector<VariableId>> links_;
    IndexedVector<VariableId, std::vector<int>> links_of_;
};

}  // namespace rltasl
