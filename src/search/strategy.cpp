#include "search/strategy.hpp"

#include <sched.h>

#include <algorithm>
#include <set>

#include "presolve/steps.hpp"
#include "rlt/lifted_model.hpp"
#include "rlt/two_valued_rows.hpp"
#include "support/user_error.hpp"

namespace rltasl {
namespace {

struct Structure {
    int nonlinear_count = 0;
    int linear_integer_count = 0;
    int linear_count = 0;
    int two_valued_rows = 0;
    bool is_bounded = true;
};

Structure structure_of(const Model& model) {
    Structure structure;
    const auto is_nonlinear = model.nonlinear_variables();
    for (const VariableId j : model.variables.ids()) {
        const Variable& variable = model.variables[j];
        structure.is_bounded &= variable.bounds.is_finite();
        structure.nonlinear_count += is_nonlinear[j] ? 1 : 0;
        structure.linear_count += is_nonlinear[j] ? 0 : 1;
        structure.linear_integer_count += !is_nonlinear[j] && variable.is_integer ? 1 : 0;
    }
    for (const Constraint& row : model.constraints) {
        structure.two_valued_rows += as_quadratic_equation(model, row, is_nonlinear) ? 1 : 0;
    }
    return structure;
}

/// The share of the pairs of nonlinear variables that meet in a monomial.
double pair_density(const Model& model, int nonlinear_count) {
    std::set<std::pair<VariableId, VariableId>> pairs;
    const auto add = [&](const Polynomial& polynomial) {
        // Many short rows, as in packing, say little that a moment matrix could add up.
        const auto is_cross = [](const Term& term) {
            return term.monomial.degree() == 2 && term.monomial[0] != term.monomial[1];
        };
        if (polynomial.degree() <= 2 &&
            2 * std::ranges::count_if(polynomial.terms(), is_cross) < nonlinear_count + 4) {
            return;
        }
        for (const Term& term : polynomial.terms()) {
            for (int a = 0; a < term.monomial.degree(); ++a) {
                for (int b = 0; b < a; ++b) {
                    if (term.monomial[a] != term.monomial[b]) {
                        pairs.emplace(term.monomial[a], term.monomial[b]);
                    }
                }
            }
        }
    };
    add(model.objective);
    for (const Constraint& row : model.constraints) add(row.body);
    return 2.0 * static_cast<double>(pairs.size()) /
           std::max(1, nonlinear_count * (nonlinear_count - 1));
}

BounderChoice decide_bounder(const Model& model, const Options& options) {
    const Structure structure = structure_of(model);
    const auto rows = std::ssize(model.constraints) - structure.two_valued_rows;
    // Its matrices are dense, and centring needs finite ranges.
    const bool is_possible = structure.is_bounded && structure.nonlinear_count > 0 &&
                             structure.nonlinear_count <= 1000 && rows <= 3000 &&
                             !options.fixed_tree &&
                             !(options.integers == IntegerHandling::kMilp && model.has_integers());
    if (!is_possible || options.bounder == BounderChoice::kSimplex) return BounderChoice::kSimplex;
    if (options.bounder == BounderChoice::kFirstOrder) return BounderChoice::kFirstOrder;
    if (options.auxiliary_bounds != AuxiliaryBounds::kAuto ||
        options.bound_factors == BoundFactors::kFull) {
        return BounderChoice::kSimplex;
    }
    const double density = pair_density(model, structure.nonlinear_count);
    // Among binaries, an LP's odd cycles keep up with the moment matrix only on graphs like planar
    // ones.
    const double partners = density * (structure.nonlinear_count - 1);
    const bool is_like_max_cut = model.has_integers() && model.degree() == 2 && partners > 5 &&
                                 structure.nonlinear_count <= 320;
    const bool is_mostly_nonlinear =
        4 * structure.linear_count <= structure.nonlinear_count &&
        (is_like_max_cut || (structure.linear_integer_count == 0 &&
                             density >= (model.constraints.empty() ? 0.1 : 0.3)));
    const bool has_dense_core =
        structure.nonlinear_count >= std::max(20, structure.linear_count) && density >= 0.8;
    const bool suits = structure.nonlinear_count >= 4 && structure.nonlinear_count <= 400 &&
                       rows <= 800 && model.ordered_sets.empty() &&
                       (is_mostly_nonlinear || has_dense_core);
    // Tangents make a convex model exact, and then integers need the speed of an LP.
    return suits && !(model.has_integers() && is_convex_quadratic(model))
               ? BounderChoice::kFirstOrder
               : BounderChoice::kSimplex;
}

/// Whether loose has the better pace; docs/study.md has the figures. It needs the bound factors in
/// the LP, and so forgoes the gain of adding them lazily.
bool prefers_loose(const Options& options) {
    const std::string& engine = options.lp_solver;
    return !options.lazy_bound_factors && (engine == "gurobi" || engine == "cplex" ||
                                           (engine == "highs" && !options.obbt && !options.fbbt));
}

int available_processors() {
    cpu_set_t set;
    return sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : 1;
}

}  // namespace

Options decide_strategy(const Model& model, Options options) {
    options.bounder = decide_bounder(model, options);
    if (options.auxiliary_bounds == AuxiliaryBounds::kAuto && prefers_loose(options)) {
        options.auxiliary_bounds = AuxiliaryBounds::kLoose;  // Left at auto, it acts as tight.
    }
    if (options.integers == IntegerHandling::kAuto || !model.has_integers()) {
        options.integers = IntegerHandling::kTree;
    }
    if (options.threads == 0) options.threads = available_processors();
    return options;
}

std::vector<Monomial> extra_monomials(const Model& model, const Options& options) {
    if (options.bounder == BounderChoice::kFirstOrder) return all_products(model, 2);
    if (options.bound_factors == BoundFactors::kJSets) return {};
    double factor_count = 1;  // Multisets of `degree` out of two factors for each variable.
    const int nonlinear_count = structure_of(model).nonlinear_count;
    for (int k = 1; k <= model.degree(); ++k) factor_count *= (2.0 * nonlinear_count + k - 1) / k;
    if (factor_count > 5e6) {
        throw UserError(
            UserError::Kind::kBadOption,
            "boundfactors=full needs more than 5 million constraints for this model; use jsets");
    }
    return all_products(model, model.degree());
}

}  // namespace rltasl
