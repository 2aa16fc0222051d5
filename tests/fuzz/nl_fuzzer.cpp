#include <cstdint>

#include "asl_driver/nl/nl_file.hpp"
#include "asl_driver/nl/sol_file.hpp"
#include "expression/evaluation.hpp"
#include "expression/translate.hpp"

/// Any bytes must give a model that keeps its contract, or a UserError.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace rltasl;
    try {
        const nl::NlFile file({reinterpret_cast<const char*>(data), size}, "fuzz");
        static_cast<void>(nl::sol_text(file.header(), internal_failure("none"), 0));
        const nl::Problem problem = file.read_problem();
        const nl::Objective& objective = select_objective(problem, 1);
        for (const Variable& variable : translate(problem, objective).model.variables) {
            if (!(variable.bounds.lower < kInfinity && variable.bounds.upper > -kInfinity))
                std::abort();
        }
        const nl::Evaluation evaluation(problem, Point(problem.variables.size(), 1));
        for (const nl::Row& row : problem.rows) static_cast<void>(evaluation.violation(row));
    } catch (const UserError& error) {
        static_cast<void>(outcome_of(error));
    }
    return 0;
}
