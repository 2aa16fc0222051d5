#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <string_view>
#include <vector>

#include "support/work.hpp"

// What will run. search/planning.cpp makes it from the options and the model's structure, and all
// else reads only this. The defaults are those of the default options.

namespace rltasl {

/// The members of lists that are switched off, by their names in the statistics.
struct Disabled {
    std::vector<std::string_view> names{};  ///< Literals.

    [[nodiscard]] bool has(std::string_view name) const {
        return std::ranges::find(names, name) != names.end();
    }
    void add(std::initializer_list<std::string_view> more) { names.insert(names.end(), more); }
};

struct Gaps {
    double relative = 1e-4;
    double absolute = 1e-6;
    bool shrinks_with_objective = true;  ///< Of the absolute gap.
};

struct PresolvePlan {
    bool simplifies = true;  ///< Otherwise it does only what every relaxation needs.
    Disabled disabled{};

    /// Whether every optimum must stay one in the variables that are kept.
    bool keeps_all_optima = false;
};

struct RelaxationPlan {
    bool centres = true;
    bool adds_factors_lazily = true;
    bool keeps_cubic_factors = false;  ///< Whether those up to that degree are never lazy.
    bool starts_warm = true;
    bool races = true;               ///< Whether a slow LP may go to the hybrid gradient method.
    Work slow_solve = 1e5;           ///< A tenth of a second, far beyond a warm start.
    bool relies_on_tangents = true;  ///< For convex parts, in place of their bound factors.
    bool uses_reduced_costs = true;
    bool solves_milps = false;
    bool weighs_violations = true;  ///< By the multipliers.
    double feasibility_tolerance = 1e-6;
    Disabled disabled{};
};

/// What only the paper's algorithm and its study do.
struct StudyPlan {
    bool withholds_implied_ranges = false;  ///< The loose auxiliary bounds.
    bool has_all_bound_factors = false;     ///< And not just those of the J-sets.
    bool stops_milps_early = true;
    bool compares_auxiliary_bounds = false;
};

struct Plan {
    Gaps gaps{};
    double feasibility_tolerance = 1e-6;
    Disabled disabled{};
    Work elimination_allowance = std::numeric_limits<Work>::infinity();

    // The tree.
    bool is_first_order = false;
    bool lacks_first_order = false;  ///< It was asked for, but the model does not allow it.
    bool is_a_close_call = false;    ///< Whether the other bounder often wins on such a model.
    RelaxationPlan relaxation{};
    StudyPlan study{};
    bool repeats_obbt = true;  ///< While it pays. Otherwise the root has one full round.
    bool learns_to_branch = true;
    bool is_neighbourhood = false;  ///< Whether all this serves a heuristic of another search.
    double head_starts = 1;         ///< A factor on the work that a relaxator waits for.
    int threads = 1;
    std::int64_t seed = 0;
};

}  // namespace rltasl
