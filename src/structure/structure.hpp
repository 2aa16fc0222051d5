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

/// Whether linear forms should get a row each in a moment matrix over that many variables. On
/// random polynomials it pays up to degree 3, unless it more than doubles the matrix.
[[nodiscard]] inline bool are_forms_worth_lifting(std::ptrdiff_t forms, std::ptrdiff_t variables,
                                                  int degree, bool has_integers) {
    return !has_integers && degree <= 3 && 2 * forms <= variables;
}

}  // namespace rltasl
