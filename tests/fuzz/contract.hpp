#pragma once

#include <cstdlib>

#include "expression/evaluation.hpp"
#include "expression/translate.hpp"

namespace rltasl {

/// Uses what a reader returned, and aborts unless it is a model. It may throw UserError.
inline void check_contract(const nl::Problem& problem) {
    const nl::Objective& objective = select_objective(problem, 1);
    for (const Variable& variable : translate(problem, objective).model.variables) {
        if (!(variable.bounds.lower < kInfinity && variable.bounds.upper > -kInfinity))
            std::abort();
    }
    nl::Evaluation evaluation(problem, Point(problem.variables.size(), 1));
    for (const nl::Row& row : problem.rows) static_cast<void>(evaluation.residual(row));
}

}  // namespace rltasl
