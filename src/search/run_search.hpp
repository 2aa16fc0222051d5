#pragma once

#include "exact/judge.hpp"
#include "lp/engine.hpp"
#include "search/limits.hpp"
#include "search/solve.hpp"

namespace rltasl {

struct SearchSettings {
    lp::EngineFactory make_engine;
    Limits limits{};
    Monitor monitor{};
    double ceiling = kInfinity;  ///< Only points below it count, in the sense of minimising.
    bool is_heuristic = false;   ///< Whether it searches a neighbourhood for another search.
};

struct SearchOutcome {
    Result result;
    Work work = 0;
};

/// All of a solve: presolve, the choice of strategy, the tree, and the way back.
[[nodiscard]] SearchOutcome run_search(const ExactModel& model, const Judge& judge,
                                       const Options& options, const SearchSettings& settings);

/// As `solve`, for a translation of some other model, on which `judge` evaluates the points.
[[nodiscard]] Result solve_translation(const ExactModel& model, const Judge& judge,
                                       const Options& options, const Monitor& monitor);

}  // namespace rltasl
