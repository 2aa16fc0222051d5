#pragma once

#include "cuts/separator.hpp"
#include "exact/polynomial_judge.hpp"
#include "lp/simplex/native_engine.hpp"
#include "options/resolve.hpp"
#include "search/run_search.hpp"

namespace rltasl::testing {

/// What a tree's threads share, for a model without presolve.
struct Surroundings {
    explicit Surroundings(const Model& model, const Plan& own = {.threads = 2})
        : exact(model), plan(own) {}

    ExactModel exact;
    PolynomialJudge judge{exact};
    Presolved presolved = Reduction(exact).finish();
    Plan plan;
    Incumbent incumbent{exact, judge, presolved, plan, kInfinity};
    lp::EngineFactory make_engine = lp::make_native_engine;
    int concurrent_runs = 0;
    SubSolver solve_part = [this](const ExactModel& part, const SubSearch& sub) {
        concurrent_runs += sub.takes_the_other_bounder ? 1 : 0;
        return run_search(part, PolynomialJudge(part),
                          parse_options(sub.takes_the_other_bounder ? "threads=1 bounder=firstorder"
                                                                    : "threads=1"),
                          {make_engine,
                           sub.limits,
                           {},
                           sub.ceiling,
                           sub.is_neighbourhood,
                           nullptr,
                           sub.persistence});
    };
    LiftedModel lifted{presolved.model};
    Context context{{plan,
                     presolved,
                     incumbent,
                     {},
                     make_engine,
                     solve_part,
                     [](const Progress&) {},
                     [](std::string_view) {}},
                    lifted};
};

/// A relaxation of bound factors alone.
inline RelaxationPlan without_cuts(RelaxationPlan plan = {}) {
    plan.relies_on_tangents = false;
    for (const auto& separator : separators()) plan.disabled.add({separator.name});
    return plan;
}

}  // namespace rltasl::testing
