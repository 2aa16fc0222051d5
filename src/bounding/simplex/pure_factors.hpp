#pragma once

#include <vector>

#include "rlt/frame.hpp"
#include "rlt/lifted_model.hpp"

namespace rltasl {

/// The continuous variables that a model has only as one of two factors, such as a concentration
/// that multiplies flows. Only bound factors hold such a variable's column, so an LP leaves it
/// anywhere in a wide range, and its products then look wrong even where they agree on a value.
class PureFactors {
  public:
    explicit PureFactors(const LiftedModel& lifted);

    /// Moves each to the mean of the values that its products imply. In the model's coordinates no
    /// other column moves, so the objective and the constraints keep their values.
    void settle(const Frame& frame, LiftedPoint& point) const;

  private:
    struct Product {
        ColumnId column;
        VariableId partner;
    };

    struct Factor {
        VariableId variable;
        std::vector<Product> products;
    };

    std::vector<Factor> factors_;
};

}  // namespace rltasl
