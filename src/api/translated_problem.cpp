#include "api/translated_problem.hpp"

#include "api/reversal.hpp"
#include "context/fingerprint.hpp"
#include "exact/polynomial_judge.hpp"
#include "expression/written_judge.hpp"
#include "search/run_search.hpp"
#include "support/user_error.hpp"

namespace rltasl {

TranslatedProblem::TranslatedProblem(const nl::Problem& problem, const Options& options,
                                     const Deadline& deadline)
    : problem_(problem), objective_(select_objective(problem, options.objective_number)) {
    try {
        if (!options.certificate.empty())
            certificate_.emplace(problem, objective_, options, deadline);
    } catch (const UserError& error) {
        warning_ = std::string("The model cannot be certified: ") + error.what() + ".";
    }
    if (!certificate_) translation_ = translate(problem, objective_, options.presolve, deadline);
}

std::uint64_t TranslatedProblem::fingerprint() const {
    return fingerprint_of(problem_, objective_);
}

Answer TranslatedProblem::solve(const Options& options, const Monitor& monitor,
                                Persistence persistence) const {
    persistence.own_variables = problem_.variables.size();
    const Deadline deadline(options.time_limit, monitor.interrupt);
    Answer answer{solve_in_order(options, monitor, persistence), objective_.sense};
    Result& result = answer.result;
    if (options.duals && result.point) add_duals(answer, options.feasibility_tolerance, deadline);
    if (options.finds_iis && result.status == Status::kInfeasible) {
        if (monitor.on_note) monitor.on_note("The model is infeasible; looking for the cause");
        Options rest = options;
        rest.time_limit = deadline.seconds_left();
        answer.infeasible_set =
            find_infeasible_set(problem_, objective_, rest, result.nodes, monitor.interrupt);
    }
    if (result.point) result.point->items().resize(problem_.variables.size());
    for (FeasiblePoint& found : result.solutions)
        found.point.items().resize(problem_.variables.size());
    result.hints.insert(result.hints.end(), problem_.warnings.begin(), problem_.warnings.end());
    if (!warning_.empty()) result.hints.push_back(warning_);
    return answer;
}

void TranslatedProblem::add_duals(Answer& answer, double tolerance,
                                  const Deadline& deadline) const {
    Point point = *answer.result.point;
    recompute_definitions(translation().model, point);
    answer.duals = find_duals(nearest(translation().model), point, tolerance, deadline);
    if (!answer.duals) {
        answer.result.hints.emplace_back(
            deadline.reached()
                ? "There are no duals: the run was stopped before they were found."
                : "There are no duals: the point is not close enough to stationary.");
        return;
    }
    answer.duals->rows.resize(problem_.rows.size());
    answer.duals->bounds.resize(problem_.variables.size());
}

/// The point is in the model's own order, whatever the option reverse asks for.
Result TranslatedProblem::solve_in_order(const Options& options, const Monitor& monitor,
                                         const Persistence& persistence) const {
    const nl::WrittenJudge judge(problem_, objective_);
    if (certificate_) {
        return certificate_->solve([&](Proof* proof) {
            return solve_translation(translation().model, judge, options, monitor, proof,
                                     persistence);
        });
    }
    const Reversal reversal = options.reversal;
    if (reversal == Reversal::kNone)
        return solve_translation(translation_.model, judge, options, monitor, nullptr, persistence);
    const ReversedJudge mirrored(judge, translation_.model, reversal);
    Result result =
        solve_translation(reversed(translation_.model, reversal), mirrored, options, monitor);
    if (result.point) result.point = reversed(*result.point, reversal);
    for (FeasiblePoint& found : result.solutions) found.point = reversed(found.point, reversal);
    return result;
}

}  // namespace rltasl
