#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "bounding/bounder.hpp"
#include "branching/pseudo_costs.hpp"
#include "domain/path.hpp"
#include "proof/proof_case.hpp"

namespace rltasl {

/// A part of the model's box. It shares the path to its parent, so its size is not the model's.
struct Node {
    std::int64_t number = 0;  ///< From 1, once the frontier has it.
    std::int64_t parent = 0;
    int depth = 0;
    std::shared_ptr<const Path> path{};  ///< What has been decided and propagated.
    std::vector<Deduction> decisions{};  ///< What has only been decided.
    double bound = -kInfinity;
    std::optional<Origin> origin{};

    std::int64_t task = 0;     ///< Of a cluster, whose reply has left it.
    bool is_restored = false;  ///< Whether it has no parent in this process to inherit from.
    int stalls = 0;            ///< The number of ancestors in a row that failed to raise the bound.
    bool needs_simplex = false;  ///< Whether the first-order bounder has given up on its subtree.
    std::shared_ptr<const WarmStart> warm_start{};  ///< A cache, which may be dropped.
    std::optional<ProofCase> proof{};               ///< Its case, if a proof is being written.

    [[nodiscard]] ProofCase* proof_case() { return proof ? &*proof : nullptr; }

    [[nodiscard]] Node child() const {
        Node copy = *this;
        copy.number = 0;
        copy.parent = number;
        ++copy.depth;
        copy.origin.reset();
        return copy;
    }
};

/// Why a node leaves the tree.
enum class Closure {
    kEmpty,      ///< Tightening left no point that could beat the incumbent.
    kBound,      ///< Its bound reached the cutoff.
    kSplit,      ///< Its children take its place.
    kPrecision,  ///< Splitting can do no more for it, so its bound keeps the gap open.
};

/// `whole` is the model's box.
[[nodiscard]] Box box_of(const Node& node, Box whole);

/// Gives the nodes to a tree that has none, and whose box is the model's. With a lifting, they keep
/// their warm starts.
void store(std::span<const Node* const> nodes, TreeState& tree, const Lifting* lifting);

/// The tree's open nodes, whose common path leads to their hull. They must be adopted before their
/// warm starts are used.
[[nodiscard]] std::vector<Node> restored(const TreeState& tree, const Box& whole);

}  // namespace rltasl
