#pragma once

#include <vector>

#include "model/model.hpp"

namespace rltasl {

/// Works out the variables that others define through functions and equations, so that a local
/// solve starts near the feasible set. It takes as given those that the most of them hold.
class Completion {
  public:
    /// The model must outlive this.
    explicit Completion(const Model& model);

    /// Stays within the model's bounds, and keeps a value for which no other can be worked out.
    [[nodiscard]] Point of(Point point) const;

  private:
    /// One of the two pointers is set.
    struct Step {
        VariableId variable;
        const Relation* function;
        const Constraint* equation;
    };

    const Model& model_;
    std::vector<Step> steps_;
};

}  // namespace rltasl
