#pragma once

#include <vector>

#include "relations/univariate.hpp"

namespace rltasl {

/// A relation y = f(x) of a model, and the sides of it that matter.
struct Graph {
    VariableId y;
    VariableId x;
    const Univariate* f;

    /// 1 if the model could gain from a y below f(x), and −1 if from one above.
    std::vector<double> signs;

    /// Whether tangents alone enforce those sides on `range`.
    [[nodiscard]] bool is_convex_on(Interval range) const;

    /// By how much `point` is off the graph on a side that matters.
    [[nodiscard]] double error(double at_x, double at_y) const;

    /// sign·y ≥ line, as a constraint.
    [[nodiscard]] Constraint above(double sign, const Line& line) const;
};

/// The model must minimise, and outlive the result.
[[nodiscard]] std::vector<Graph> graphs_of(const Model& model);

}  // namespace rltasl
