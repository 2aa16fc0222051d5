#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "model/relation.hpp"
#include "support/ledger.hpp"
#include "support/plan.hpp"

// All that a search needs to go on. docs/long-runs.md has it as a file. Values are in the sense of
// minimising.

namespace rltasl {

/// A variable of the presolved model. It is `variable` − `offset` in the model that was given,
/// unless presolve or translation has added it.
struct StoredAxis {
    std::optional<VariableId> variable{};
    double offset = 0;
};

/// The rows beyond the model's and the basis that a node's LP starts from. Only a cluster's tasks
/// have them, as they fit one presolved model and one set of options.
struct StoredStart {
    /// A cut that holds in the node, or else a bound factor.
    struct Row {
        std::shared_ptr<const Constraint> cut{};
        int j_set = 0;
        int choice = 0;
    };

    std::vector<Row> rows{};
    std::string basis{};  ///< A digit for the status of each column and then each row, or empty.
};

struct StoredNode {
    double bound = -kInfinity;
    int depth = 0;
    std::vector<Deduction> differences{};  ///< From the tree's box.
    std::shared_ptr<const StoredStart> start{};
};

/// One of the means of PseudoCosts.
struct StoredGain {
    VariableId variable{};
    int kind = 0;
    double value = 0;
    int count = 0;

    bool operator==(const StoredGain&) const = default;
};

struct StoredCut {
    Constraint row{};
    bool is_active = false;  ///< Whether it was in the root's last LP, and not only in the pool.
};

struct TreeState {
    IndexedVector<VariableId, StoredAxis> axes{};
    Box box{};
    std::vector<StoredNode> open{};
    double closed_bound = kInfinity;  ///< Holds outside the open nodes.
    std::vector<StoredGain> gains{};
    std::vector<StoredCut> cuts{};  ///< They hold in every node.
    Ledger ledger{};
};

struct SearchState {
    /// The one part that a task is about, and the gaps of its search.
    struct Focus {
        int part = 0;
        Gaps gaps{};
    };

    std::uint64_t form = 0;  ///< The fingerprint of the presolved model.
    std::int64_t nodes = 0;
    double bound = -kInfinity;
    double cutoff = kInfinity;  ///< A node was closed if it reached this.
    Point point{};              ///< The best one, or empty.
    Point reduced_point{};      ///< The same in the presolved model, if that is known.

    // At most one of these two.
    std::optional<TreeState> tree{};
    std::vector<SearchState> parts{};  ///< One for each independent component, or the one in focus.

    std::optional<Focus> focus{};

    /// If it is positive, the tree is a share of another's, and is to be searched for that long.
    double task_seconds = 0;

    /// The search that a task is about.
    [[nodiscard]] const SearchState& innermost() const {
        return focus ? parts.front().innermost() : *this;
    }
};

}  // namespace rltasl
