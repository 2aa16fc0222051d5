#include "presolve/presolve.hpp"

#include "presolve/steps.hpp"

namespace rltasl {
namespace {

void simplify(Reduction& reduction, const Options& options, const Deadline& deadline) {
    constexpr int kMostRounds = 10;
    bool changed = true;
    for (int round = 0; changed && round < kMostRounds && !deadline.reached(); ++round) {
        // These two need rows that tightening would turn into rounded bounds.
        changed = fix_monotone_variables(reduction);
        changed |= solve_singleton_equations(reduction);
        changed |= options.fbbt && tighten_bounds(reduction);
        if (reduction.is_infeasible) return;
        changed |= fix_variables(reduction);
        changed |= aggregate_variables(reduction);
        changed |= move_to_vertices(reduction);
        changed |= recentre_variables(reduction);
        changed |= reduce_powers_of_binaries(reduction);
        changed |= merge_parallel_rows(reduction);
        changed |= tighten_coefficients(reduction);
    }
}

}  // namespace

Reduction presolve(const ExactModel& model, const Options& options, const Deadline& deadline) {
    Reduction reduction(model);
    if (reduction.is_infeasible) return reduction;
    // First, while the variable's bounds are still the user's and mostly infinite.
    for (int depth = 0; depth < 3 && substitute_objective_variables(reduction); ++depth) {
    }
    recentre_variables(reduction);
    reduction.measure_objective();
    if (!options.presolve) reduction.model.objective_range = {};
    if (options.presolve) {
        simplify(reduction, options, deadline);
        if (!reduction.is_infeasible && options.fbbt && probe_binaries(reduction, deadline)) {
            simplify(reduction, options, deadline);
        }
    }
    split_long_monomials(reduction, options.presolve ? 256 : 4096);
    return reduction;
}

bool presolve_for_simplex(Reduction& reduction, const Options& options) {
    if (!options.presolve || !options.cuts || !diagonalise_convex_forms(reduction)) return false;
    if (options.fbbt) tighten_bounds(reduction);
    return true;
}

}  // namespace rltasl
