#pragma once

#include "context/context.hpp"
#include "exact/judge.hpp"
#include "search/solve.hpp"

namespace rltasl {

struct SearchSettings {
    lp::EngineFactory make_engine;
    Limits limits{};
    Monitor monitor{};
    double ceiling = kInfinity;  ///< Only points below it count, in the sense of minimising.
    bool is_neighbourhood = false;
    Proof* proof = nullptr;  ///< If set, the model is the translation of that proof's.
    Persistence persistence{};
    std::optional<Goals> goals{};  ///< Only the search whose result the user sees has them.
    PointReporter on_point{};
    bool admits_misses = true;  ///< Whether a model that is infeasible by rounded data is solved.
};

/// All of a solve: presolve, the plan, a method, and the way back.
[[nodiscard]] SearchOutcome run_search(const ExactModel& model, const Judge& judge,
                                       const Options& options, const SearchSettings& settings);

/// As `solve`, for a translation of some other model, on which `judge` evaluates the points.
[[nodiscard]] Result solve_translation(const ExactModel& model, const Judge& judge,
                                       const Options& options, const Monitor& monitor,
                                       Proof* proof = nullptr, const Persistence& persistence = {});

}  // namespace rltasl
