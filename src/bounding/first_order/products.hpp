#pragma once

#include <vector>

#include "model/model.hpp"

namespace rltasl {

/// The monomials that the first-order bounder wants beyond the model's own: all products of two
/// nonlinear variables, or of variables that an equation makes linear forms in those.
[[nodiscard]] std::vector<Monomial> first_order_products(const Model& model);

}  // namespace rltasl
