// The deletion filter of Chinneck and Dravnieks (1991), on blocks that are halved when they cannot
// go whole. So k members out of n cost about 2k·log(n/k) solves.

#include "api/infeasible_set.hpp"

#include <span>
#include <utility>

#include "expression/translate.hpp"
#include "expression/written_judge.hpp"
#include "search/run_search.hpp"
#include "support/user_error.hpp"

namespace rltasl {
namespace {

using Condition = InfeasibleSet::Member;
using ConditionKind = Condition::Kind;

bool is_plain_polynomial(const nl::Function& function) {
    const nl::Node* previous = nullptr;
    for (const nl::Node& node : function.postfix) {
        constexpr std::array kRing{nl::kNumber, nl::kVariable, nl::kPlus, nl::kMinus,
                                   nl::kTimes,  nl::kNegate,   nl::kSum};
        const bool is_whole_power = node.opcode == nl::kPower && previous->opcode == nl::kNumber &&
                                    previous->number == std::abs(std::round(previous->number));
        if (!is_whole_power && std::ranges::count(kRing, node.opcode) == 0) return false;
        previous = &node;
    }
    return true;
}

std::vector<Condition> conditions_of(const nl::Problem& problem, const nl::Objective& objective) {
    std::vector<Condition> all;
    if (!is_plain_polynomial(objective.body) ||
        !std::ranges::all_of(problem.defined, is_plain_polynomial)) {
        all.push_back({ConditionKind::kObjectiveDomain, 0, objective.name});
    }
    for (int i = 0; i < std::ssize(problem.rows); ++i)
        all.push_back({ConditionKind::kRow, i, problem.rows[i].name});
    for (const VariableId j : problem.variables.ids()) {
        const Variable& variable = problem.variables[j];
        const auto [lower, upper] = variable.bounds;
        if (lower > -kInfinity)
            all.push_back({ConditionKind::kLowerBound, index(j), variable.name, lower});
        if (upper < kInfinity)
            all.push_back({ConditionKind::kUpperBound, index(j), variable.name, upper});
    }
    return all;
}

class DeletionFilter {
  public:
    DeletionFilter(const nl::Problem& problem, const nl::Objective& objective,
                   const Options& options, const std::atomic<bool>* interrupt)
        : problem_(problem),
          objective_(objective),
          interrupt_(interrupt),
          deadline_(options.time_limit, interrupt),
          conditions_(conditions_of(problem, objective)),
          is_kept_(conditions_.size(), true) {
        options_.feasibility_tolerance = options.feasibility_tolerance;
        options_.memory_limit = options.memory_limit;
        options_.lp_solver = options.lp_solver;
        options_.lp_library = options.lp_library;
        options_.threads = options.threads;
        options_.seed = options.seed;
    }

    /// Tries each open condition, with that many nodes for each solve. The rows come first, since a
    /// solve is far more likely to end while the bounds are there.
    void pass(std::int64_t nodes) {
        options_.node_limit = nodes;
        for (const bool of_bounds : {false, true}) {
            std::vector<std::size_t> open;
            for (std::size_t k = 0; k < conditions_.size(); ++k) {
                const Condition& condition = conditions_[k];
                if (is_kept_[k] && !condition.is_needed && condition.is_bound() == of_bounds)
                    open.push_back(k);
            }
            filter(open);
        }
    }

    [[nodiscard]] InfeasibleSet kept() const {
        InfeasibleSet set;
        for (std::size_t k = 0; k < conditions_.size(); ++k) {
            if (is_kept_[k]) set.members.push_back(conditions_[k]);
        }
        return set;
    }

  private:
    enum class Verdict { kInfeasible, kFeasible, kUnknown };

    void filter(std::span<const std::size_t> block) {
        if (block.empty() || deadline_.reached()) return;
        for (const std::size_t k : block) is_kept_[k] = false;
        const Verdict verdict = test_what_is_kept();
        if (verdict == Verdict::kInfeasible) return;
        for (const std::size_t k : block) is_kept_[k] = true;
        if (block.size() == 1) {
            // The point that shows this also meets every smaller set.
            conditions_[block[0]].is_needed = verdict == Verdict::kFeasible;
            return;
        }
        filter(block.first(block.size() / 2));
        filter(block.subspan(block.size() / 2));
    }

    [[nodiscard]] Verdict test_what_is_kept() {
        constexpr double kShareOfTime = 0.25;  // So that one hard solve leaves time for the others.
        options_.time_limit = kShareOfTime * deadline_.seconds_left();
        const nl::Objective none;
        try {
            const nl::Problem part = problem_of_what_is_kept();
            const Result result = solve_translation(
                translate(part, none, /*keeps_squares=*/true, deadline_).model,
                nl::WrittenJudge(part, none), options_, {.interrupt = interrupt_});
            if (result.point) return Verdict::kFeasible;
            return result.status == Status::kInfeasible ? Verdict::kInfeasible : Verdict::kUnknown;
        } catch (const UserError&) {  // As for a power whose base has lost its bound.
            return Verdict::kUnknown;
        } catch (const std::bad_alloc&) {
            return Verdict::kUnknown;
        } catch (const DeadlineReached&) {
            return Verdict::kUnknown;
        }
    }

    [[nodiscard]] nl::Problem problem_of_what_is_kept() const {
        nl::Problem part;
        part.variables = problem_.variables;
        part.defined = problem_.defined;
        part.definition_order = problem_.definition_order;
        part.ordered_sets = problem_.ordered_sets;
        for (std::size_t k = 0; k < conditions_.size(); ++k) {
            const Condition& condition = conditions_[k];
            if (condition.is_bound() && !is_kept_[k]) {
                Interval& bounds = part.variables[VariableId{condition.index}].bounds;
                if (condition.kind == ConditionKind::kLowerBound) bounds.lower = -kInfinity;
                if (condition.kind == ConditionKind::kUpperBound) bounds.upper = kInfinity;
            } else if (!condition.is_bound() && is_kept_[k]) {
                part.rows.push_back(condition.kind == ConditionKind::kRow
                                        ? problem_.rows[condition.index]
                                        : nl::Row{.body = objective_.body});
            }
        }
        // They are part of what such a row says, and without them it would say more, not less.
        for (const nl::Row& row : part.rows) {
            if (const auto x = row.complements) part.variables[*x] = problem_.variables[*x];
        }
        return part;
    }

    const nl::Problem& problem_;
    const nl::Objective& objective_;
    const std::atomic<bool>* interrupt_;
    Deadline deadline_;
    Options options_;
    std::vector<Condition> conditions_;
    std::vector<bool> is_kept_;
};

}  // namespace

InfeasibleSet find_infeasible_set(const nl::Problem& problem, const nl::Objective& objective,
                                  const Options& options, std::int64_t nodes,
                                  const std::atomic<bool>* interrupt) {
    // A solve without some bounds may never end. So each has a limit, which grows as the set
    // shrinks, up to a hundred times the effort of the proof for the whole.
    constexpr std::int64_t kFewestNodes = 100;
    DeletionFilter filter(problem, objective, options, interrupt);
    for (const int factor : {2, 10, 100}) filter.pass(factor * std::max(nodes, kFewestNodes));
    return filter.kept();
}

}  // namespace rltasl
