#pragma once

#include "model/model.hpp"

namespace rltasl {

/// Counts that say which relaxation suits a model.
struct Structure {
    int nonlinear_count = 0;
    int linear_integer_count = 0;
    int linear_count = 0;
    int two_valued_rows = 0;
    bool is_bounded = true;
};

[[nodiscard]] Structure structure_of(const Model& model);

/// The share of the pairs of nonlinear variables that meet in a monomial.
[[nodiscard]] double pair_density(const Model& model, int nonlinear_count);

}  // namespace rltasl
