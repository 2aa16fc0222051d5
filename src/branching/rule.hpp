#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "bounding/bounder.hpp"
#include "branching/pseudo_costs.hpp"
#include "context/context.hpp"
#include "support/listed.hpp"

namespace rltasl {

/// A way to part a box in two: on a variable's range, unless it has a disjunction.
struct Split {
    VariableId variable{};
    double at = 0;
    bool is_spatial = false;
    std::array<double, 2> distances{};  ///< For each side, as in an Origin.
    double weight = 1;  ///< How much the relaxation suggests it, whatever history says.
    std::shared_ptr<const Disjunction> disjunction{};

    [[nodiscard]] Origin origin(int side, double parent_value) const {
        return {variable, side == 1, is_spatial, distances[side], parent_value};
    }
};

/// What the rules need to know of a model.
struct BranchingFacts {
    IndexedVector<VariableId, bool> is_nonlinear;
    IndexedVector<VariableId, bool> is_fine;
    std::vector<VariableId> integers;
    Point leverages;  ///< Empty if there are no integers.
};

struct BranchingRequest {
    const Context& context;
    const BranchingFacts& facts;
    const Box& box;
    const Bound& bound;  ///< Of the node's relaxation, whose box may have been larger.
    bool has_bound;      ///< Whether the node has any.

    /// The relaxation's point, or null if it is no guide.
    [[nodiscard]] const Point* guide() const {
        return has_bound && bound.point && !bound.violations.empty() ? &*bound.point : nullptr;
    }
};

/// Proposes splits whose two sides cover all feasible points of the box, and are both smaller.
/// They must all be spatial, or none; one with a disjunction comes alone.
using SplitRule = std::vector<Split>(const BranchingRequest&);

/// The first that proposes any split has its way.
[[nodiscard]] std::span<const Listed<SplitRule>> branching_rules();

}  // namespace rltasl
