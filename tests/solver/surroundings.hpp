#pragma once

#include "exact/polynomial_judge.hpp"
#include "lp/simplex/native_engine.hpp"
#include "options/resolve.hpp"
#include "search/run_search.hpp"

namespace rltasl::testing {

/// What a tree's threads share, for a model without presolve.
struct Surroundings {
    explicit Surroundings(const Model& model, const Plan& own = {.has_rival = true, .threads = 2})
        : exact(model), plan(own) {}

    ExactModel exact;
    PolynomialJudge judge{exact};
    Presolved presolved = Reduction(exact).finish();
    Plan plan;
    Incumbent incumbent{exact, judge, presolved, plan, kInfinity};
    lp::EngineFactory make_engine = lp::make_native_engine;
    int rival_runs = 0;
    SubSolver solve_part = [this](const ExactModel& part, const SubSearch& sub) {
        rival_runs += sub.is_rival ? 1 : 0;
        return run_search(
            part, PolynomialJudge(part),
            parse_options(sub.is_rival ? "threads=1 bounder=firstorder" : "threads=1"),
            {make_engine, sub.limits, {}, sub.ceiling, sub.is_neighbourhood});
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

}  // namespace rltasl::testing
