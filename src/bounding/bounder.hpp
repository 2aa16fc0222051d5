#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "checkpoint/search_state.hpp"
#include "support/deadline.hpp"
#include "support/work.hpp"

namespace rltasl {

class Lifting;
class ProofCase;
struct Argument;

/// What a bounder leaves for the children of a node. Only the same kind of bounder can read it.
class WarmStart {
  public:
    virtual ~WarmStart() = default;
    [[nodiscard]] virtual std::size_t bytes() const = 0;

    /// The cuts that it has, in the terms of the model that the lifting is of.
    [[nodiscard]] virtual std::vector<StoredCut> cuts(const Lifting& /*lifting*/) const {
        return {};
    }

    /// For another process. Null if it is not worth sending.
    [[nodiscard]] virtual std::shared_ptr<const StoredStart> stored(
        const Lifting& /*lifting*/) const {
        return nullptr;
    }
};

enum class Effort {
    kStrongBranching,  ///< A quick look, to compare ways to branch.
    kDive,             ///< For a point and a warm start, with no new rows.
    kNode,
    kRoot,
};

struct BoundRequest {
    const Box& box;
    Effort effort = Effort::kRoot;
    const WarmStart* warm_start = nullptr;  ///< From a box that contains `box`, or null.
    double known_bound = -kInfinity;        ///< Already proved for this box.
    double cutoff = kInfinity;              ///< Work may stop once the bound reaches this.
    double ceiling = kInfinity;             ///< Points with a higher objective are of no interest.
    Deadline deadline{};
    bool may_be_rough = false;   ///< Whether an LP's point will do to about four digits.
    Work work = kInfinity;       ///< The most that one LP may take.
    ProofCase* proof = nullptr;  ///< The box's case, which gets the cuts; or null.

    /// Whether a feasible point is known. Until then the model may be feasible only within
    /// `feastol`, and the bound should cover such points too.
    bool is_feasible = false;
};

struct Bound {
    /// No feasible point of the box is lower: -infinity if nothing was proved, +infinity if the box
    /// holds no feasible point.
    double value = -kInfinity;

    /// The relaxation's solution. It lies in the box, but may violate constraints and integrality.
    std::optional<Point> point{};

    /// For each variable, how much the relaxation errs on products that hold it. Comes with
    /// `point`.
    Point violations{};

    /// Ranges that all feasible points of the box have, up to the ceiling.
    std::vector<Deduction> reductions{};

    std::shared_ptr<const WarmStart> warm_start{};

    /// Whether the value and the point are only near the relaxation's, as from an iterative method.
    bool is_rough = false;

    /// Whether it paused while the bound was still rising. It carries on from the warm start.
    bool is_unfinished = false;

    /// Whether a limit stopped it within an LP, whose point may then be far from feasible.
    bool is_interrupted = false;
    Work work = 0;

    /// For `value` and `reductions`, if the request has a proof and the value is above -infinity.
    std::shared_ptr<const Argument> argument{};
};

/// Bounds a model's objective from below on boxes. Each thread needs its own.
class Bounder {
  public:
    virtual ~Bounder() = default;

    /// The result is valid even after an early stop or a numerical failure.
    [[nodiscard]] virtual Bound bound(const BoundRequest& request) = 0;

    /// The warm start that another process has stored, or else `ancestor`, whose box is larger.
    [[nodiscard]] virtual std::shared_ptr<const WarmStart> restored(
        const StoredStart& /*start*/, std::shared_ptr<const WarmStart> ancestor) const {
        return ancestor;
    }
};

}  // namespace rltasl
