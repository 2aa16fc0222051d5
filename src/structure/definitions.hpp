#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "exact/ball.hpp"
#include "model/model.hpp"

namespace rltasl {

/// constant + Σ coefficient·variable, with numbers known to within balls.
struct LinearForm {
    Ball constant{};
    std::vector<std::pair<Ball, VariableId>> terms{};
};

/// What a model's linear equations say that each variable equals. Presolve forgets which equation
/// defined an argument, but any will do for a cut.
class LinearDefinitions {
  public:
    /// `model` must outlive this.
    explicit LinearDefinitions(const Model& model);

    /// The variable itself, and then each equation solved for it.
    [[nodiscard]] std::vector<LinearForm> of(VariableId j) const;

  private:
    IndexedVector<VariableId, std::vector<const Constraint*>> equations_;
};

}  // namespace rltasl
