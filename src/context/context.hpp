#pragma once

#include <functional>

#include "checkpoint/persistence.hpp"
#include "context/incumbent.hpp"
#include "context/limits.hpp"
#include "domain/propagation.hpp"
#include "lp/engine.hpp"
#include "rlt/lifted_model.hpp"
#include "support/plan.hpp"

namespace rltasl {

struct SearchOutcome {
    Result result;
    Work work = 0;
    SearchState state{};  ///< Its tree or its parts, if the task saves them.
};

/// Takes each better point, in place of the report of it. It is never called twice at once.
using PointReporter = std::function<void(const FeasiblePoint&, const Progress&)>;

/// How a search of a smaller model differs from the one that starts it.
struct SubSearch {
    Limits limits{};
    std::optional<Gaps> gaps{};
    double ceiling = kInfinity;  ///< Only points below it count.
    bool is_neighbourhood = false;
    bool takes_the_other_bounder = false;  ///< On one thread.
    std::int64_t seed_offset = 0;
    std::function<void(const Progress&)> on_progress{};
    Persistence persistence{};
    PointReporter on_point{};
};

/// All of a solve, from presolve on, with a plan of its own. Any thread may call it.
using SubSolver = std::function<SearchOutcome(const ExactModel&, const SubSearch&)>;

/// A presolved model to settle, and the means. Values are in the sense of minimising.
struct Task {
    const Plan& plan;
    const Presolved& presolved;
    Incumbent& incumbent;
    Limits limits;
    const lp::EngineFactory& make_engine;
    SubSolver solve_part;
    std::function<void(const Progress&)> report;  ///< Never from two threads at once.
    std::function<void(std::string_view)> note;   ///< Takes a sentence for the log.
    Persistence persistence{};
    std::uint64_t form = 0;  ///< The presolved model's fingerprint, if anything is to persist.

    [[nodiscard]] const Model& model() const { return presolved.model; }
};

/// What all the threads of one tree share.
struct Context : Task {
    const LiftedModel& lifted;
    const TreeState* resumed = nullptr;  ///< In the model's variables.

    [[nodiscard]] const Ledger& ledger() const {
        static const Ledger blank;
        return resumed != nullptr ? resumed->ledger : blank;
    }

    /// A domain at the model's box. Its propagators keep at least what `keeping` says.
    [[nodiscard]] Propagation propagation(Keeping keeping, Statistics* statistics = nullptr) const;

    /// Whether a node of that depth deserves the effort of a root.
    [[nodiscard]] bool is_root(int depth) const { return depth == 0 && !plan.is_neighbourhood; }
};

}  // namespace rltasl
