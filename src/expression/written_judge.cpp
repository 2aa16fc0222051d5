#include "expression/written_judge.hpp"

#include <algorithm>

#include "expression/arithmetic.hpp"
#include "expression/differentiation.hpp"
#include "expression/evaluation.hpp"

namespace rltasl::nl {
namespace {

bool has_operator(const Problem& problem, const Objective& objective, bool (*is_wanted)(int)) {
    const auto has = [&](const Function& function) {
        return std::ranges::any_of(function.postfix, is_wanted, &Node::opcode);
    };
    return has(objective.body) || std::ranges::any_of(problem.defined, has) ||
           std::ranges::any_of(problem.rows, has, &Row::body);
}

}  // namespace

WrittenJudge::WrittenJudge(const Problem& problem, const Objective& objective)
    : problem_(problem),
      objective_(objective),
      has_jumps_(has_operator(problem, objective, is_jump)),
      has_functions_(has_operator(problem, objective, is_elementary)) {}

std::optional<std::vector<Residual>> WrittenJudge::residuals(const Point& point) const {
    Evaluation evaluation(problem_, point);
    std::vector<Residual> residuals;
    residuals.reserve(problem_.rows.size());
    for (const Row& row : problem_.rows) {
        const std::optional<Residual> residual = evaluation.residual(row);
        if (!residual) return std::nullopt;
        residuals.push_back(*residual);
    }
    return residuals;
}

std::optional<double> WrittenJudge::objective(const Point& point) const {
    Evaluation evaluation(problem_, point);
    if (has_jumps_ && !evaluation.has_one_reading(objective_.body)) return std::nullopt;
    const std::optional<double> value = evaluation.value(objective_.body);
    return value && (!has_functions_ || holds_in_doubles(point, *value)) ? value : std::nullopt;
}

bool WrittenJudge::holds_in_doubles(const Point& point, double objective) const {
    constexpr double kErrorOfRows = 1e-6;       // The default `feastol`.
    constexpr double kErrorOfObjective = 1e-5;  // A tenth of the default gap.
    Evaluation exact(problem_, point);
    Evaluation plain(problem_, point, Evaluation::Functions::kInDouble);
    const auto holds = [&](const Row& row) {
        const std::optional<Residual> residual = plain.residual(row);
        if (residual && residual->violation() <= kErrorOfRows) return true;
        const std::optional<Residual> own = exact.residual(row);
        return residual && own && residual->violation() <= own->violation() + kErrorOfRows;
    };
    const std::optional<double> value = plain.value(objective_.body);
    return value &&
           std::abs(*value - objective) <= kErrorOfObjective * std::max(1.0, std::abs(objective)) &&
           std::ranges::all_of(problem_.rows, holds);
}

std::vector<Linearisation> WrittenJudge::jacobian(const Point& point) const {
    Evaluation evaluation(problem_, point);
    Differentiation differentiation(problem_, point);
    std::vector<Linearisation> rows;
    rows.reserve(problem_.rows.size());
    for (const Row& row : problem_.rows) {
        rows.push_back(evaluation.bound_to_reach(row) ? Linearisation{{{*row.complements, 1}}}
                                                      : differentiation.of(row.body));
    }
    return rows;
}

Linearisation WrittenJudge::gradient(const Point& point) const {
    return Differentiation(problem_, point).of(objective_.body);
}

}  // namespace rltasl::nl
