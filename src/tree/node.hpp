#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "bounding/bounder.hpp"
#include "proof/proof_case.hpp"
#include "propagation/fbbt.hpp"

namespace rltasl {

/// How a node came from its parent, for learning what branching on a variable gains.
struct Origin {
    VariableId variable{};
    bool is_upper = false;
    bool is_spatial = false;
    double distance = 0;      ///< How much of the variable's infeasibility the split removed.
    double parent_value = 0;  ///< The value of the parent's relaxation.
};

struct Node {
    std::int64_t number = 0;  ///< From 1, once the frontier has it.
    std::int64_t parent = 0;
    int depth = 0;
    Box box{};
    double bound = -kInfinity;
    std::optional<Origin> origin{};
    std::vector<VariableId> changed{};  ///< Since the box was last propagated.

    std::int64_t task = 0;     ///< Of a cluster, whose reply has left it.
    bool is_restored = false;  ///< Whether it has no parent in this process to inherit from.
    int stalls = 0;            ///< The number of ancestors in a row that failed to raise the bound.
    bool needs_simplex = false;  ///< Whether the first-order bounder has given up on its subtree.
    std::shared_ptr<const WarmStart> warm_start{};  ///< A cache, which may be dropped.
    std::optional<ProofCase> proof{};               ///< Its case, if a proof is being written.

    [[nodiscard]] Node child() const {
        Node copy = *this;
        copy.number = 0;
        copy.parent = number;
        ++copy.depth;
        copy.origin.reset();
        return copy;
    }
};

[[nodiscard]] std::vector<Deduction> differences_between(const Box& box, const Box& reference);

/// With its warm start, unless `lifting` is null.
[[nodiscard]] StoredNode stored(const Node& node, std::vector<Deduction> differences,
                                const Lifting* lifting);

/// A worker must adopt the result before it uses its warm start.
[[nodiscard]] Node restored(const StoredNode& node, const Box& reference);

/// Narrows the node to `box`, except where that would barely shrink a range.
[[nodiscard]] Tightening narrow(const Model& model, Node& node, const Box& box);

}  // namespace rltasl
