#include "presolve/presolve.hpp"

#include "presolve/rule.hpp"

namespace rltasl {
namespace {

/// Returns whether any rule changed the model.
bool run_stage(Stage stage, Reduction& reduction, Statistics& statistics) {
    bool changed = false;
    for (const ListedRule& rule : presolve_rules()) {
        if (rule.stage != stage || reduction.is_infeasible ||
            reduction.plan.disabled.has(rule.name))
            continue;
        if (reduction.deadline.reached()) break;
        if ((reduction.proof || reduction.plan.keeps_all_optima) && !rule.has_proof) continue;
        CountedCall call(statistics.of("presolve", rule.name));
        changed |= call.succeeds_if(reduction.apply(rule.apply));
    }
    return changed;
}

void run_rounds(Reduction& reduction, Statistics& statistics) {
    constexpr int kMostRounds = 10;  // Bounds can creep for ever, a little in each round.
    for (int round = 0; round < kMostRounds; ++round) {
        if (!run_stage(Stage::kRounds, reduction, statistics)) return;
    }
}

}  // namespace

Reduction presolve(const ExactModel& model, const PresolvePlan& plan, const Deadline& deadline,
                   Statistics& statistics, Proof* proof) {
    Reduction reduction(model, plan, deadline, proof);
    run_stage(Stage::kFirst, reduction, statistics);
    reduction.measure_objective();
    if (plan.simplifies) {
        run_rounds(reduction, statistics);
        if (run_stage(Stage::kProbing, reduction, statistics)) run_rounds(reduction, statistics);
    } else {
        reduction.model.objective_range = {};
    }
    run_stage(Stage::kLast, reduction, statistics);
    return reduction;
}

bool presolve_for_bounder(Reduction& reduction, const Plan& plan, Statistics& statistics) {
    if (plan.is_first_order) return run_stage(Stage::kForFirstOrder, reduction, statistics);
    if (!run_stage(Stage::kForSimplex, reduction, statistics)) return false;
    run_stage(Stage::kAfterRewriting, reduction, statistics);
    return true;
}

}  // namespace rltasl
