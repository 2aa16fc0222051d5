#pragma once

#include <optional>
#include <vector>

#include "model/model.hpp"

namespace rltasl {

/// A quadratic of binaries as  constant + Σ field·x + Σ weight·[x ≠ y].
struct CutForm {
    struct Edge {
        VariableId first;
        VariableId second;
        double weight;
    };
    struct Neighbour {
        VariableId variable;
        int edge;
    };

    double constant = 0;
    Point fields;
    std::vector<Edge> edges;
    IndexedVector<VariableId, std::vector<Neighbour>> neighbours;

    /// How far its minimum may be above the model's.
    double error = 0;
};

/// Gives nothing unless the model minimises a quadratic of binaries without constraints. A max-cut
/// is the same with its sides exchanged, so there the variable with most neighbours is taken as 0.
[[nodiscard]] std::optional<CutForm> cut_form_of(const Model& model);

}  // namespace rltasl
