#include "api/certificate.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "expression/polynomial_form.hpp"
#include "presolve/presolve_proof.hpp"
#include "support/user_error.hpp"

namespace rltasl {

Certificate::Certificate(const nl::Problem& problem, const nl::Objective& objective,
                         const Options& options, const Deadline& deadline)
    : path_(options.certificate),
      header_{problem.objectives.empty() ? 0 : options.objective_number, problem.variables.size(),
              std::ssize(problem.rows)} {
    const ExactnessWatch watch;
    const nl::Problem form = nl::polynomial_form(problem, objective);
    objective_variable_ = form.variables.size();
    translation_ = translate(form, form.objectives[0], options.presolve, deadline);
    // The checker knows a defined variable only by its value, so all else must be proved from that.
    for (const ExactDefinition& definition : translation_.model.definitions) {
        Variable& variable = translation_.model.variables[definition.variable];
        variable = {.name = variable.name};
    }
    check_expansions(translation_.model);
    if (!watch.is_exact()) {
        throw UserError(UserError::Kind::kUnsupportedModel,
                        "its coefficients have too many digits");
    }
}

Result Certificate::solve(const std::function<Result(Proof*)>& solve) const {
    Proof proof(path_, header_, objective_variable_);
    Result result = solve(&proof);
    const std::string failure = finish(proof, result);
    result.certified = failure.empty();
    if (!result.certified) {
        std::error_code ignored;
        if (is_regular_file(std::filesystem::symlink_status(path_, ignored))) {
            std::filesystem::remove(path_, ignored);
        }
        result.hints.push_back(fmt::format("There is no certificate: {}.", failure));
    }
    return result;
}

std::string Certificate::finish(Proof& proof, Result& result) const {
    if (!proof.failure().empty()) return proof.failure();
    const double sign = translation_.model.sense == Sense::kMinimise ? 1 : -1;
    double claim = kInfinity;
    if (result.status != Status::kInfeasible) {
        if (!result.bound) return "the run has found no bound";
        claim = sign * *result.bound;
    }
    if (proof.bound() == -kInfinity) return "some step of the search has no exact proof";
    if (proof.bound() < claim)
        return fmt::format("the exact proof reaches only {:.10g}", sign * proof.bound());
    proof.finish(claim, result.point ? std::span(result.point->items()).first(header_.variables)
                                     : std::span<const double>());
    return proof.failure();
}

}  // namespace rltasl
