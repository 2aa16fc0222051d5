#pragma once

#include <vector>

#include "relations/graphs.hpp"
#include "rlt/analysis.hpp"
#include "rlt/lifted_polynomial.hpp"

namespace rltasl {

/// A model with each monomial replaced by a column: the linearisation step of RLT.
/// The model must minimise, have no definitions, and outlive this.
struct LiftedModel {
    /// The lifting also gets the `extra` monomials. If the deadline comes first, only `model`,
    /// `nonlinear_variables` and `graphs` are of any use.
    explicit LiftedModel(const Model& source, std::vector<Monomial> extra = {},
                         const Deadline& deadline = {});

    const Model& model;
    Lifting lifting;
    LiftedPolynomial objective;
    std::vector<LiftedPolynomial> rows;  ///< One for each constraint.
    std::vector<VariableId> nonlinear_variables;
    std::vector<Graph> graphs;
    Analysis analysis{*this};
};

/// Every product of `degree` nonlinear variables of the model, with repetition.
[[nodiscard]] std::vector<Monomial> all_products(const Model& model, int degree);

}  // namespace rltasl
