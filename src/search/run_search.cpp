#include "search/run_search.hpp"

#include <utility>

#include "context/fingerprint.hpp"
#include "context/resumption.hpp"
#include "exact/polynomial_judge.hpp"
#include "heuristics/corners.hpp"
#include "heuristics/rays.hpp"
#include "methods/method.hpp"
#include "presolve/presolve.hpp"
#include "search/conclusion.hpp"
#include "search/near_misses.hpp"
#include "search/planning.hpp"
#include "search/presolve_notes.hpp"
#include "search/start.hpp"

namespace rltasl {
namespace {

/// One solve of one model. Until the end, values are in the sense of minimising.
class Search {
  public:
    Search(const ExactModel& model, const Judge& judge, const Options& options,
           const SearchSettings& settings)
        : model_(model), judge_(judge), options_(options), settings_(settings) {}

    [[nodiscard]] SearchOutcome run() {
        const auto [presolved, plan, is_infeasible] = prepare_to_resume();
        const bool is_presolve_whole = !settings_.limits.deadline.reached();
        Incumbent incumbent(model_, judge_, presolved, plan, settings_.ceiling,
                            settings_.limits.deadline);
        NearMisses misses(model_, judge_, std::bind_front(&Search::search_exactly, this));
        if (!is_infeasible && settings_.admits_misses)
            incumbent.admits_miss = std::bind_front(&NearMisses::admits, &misses);
        if (settings_.goals)
            incumbent.pursue(*settings_.goals, settings_.persistence.own_variables);
        const Task task = task_for(presolved, plan, incumbent);
        explain_presolve(task, statistics_.tallies());
        if (settings_.goals) {
            incumbent.on_improvement = [&](std::string_view source) {
                report({.found_by = source}, incumbent);
            };
        }
        offer_known_points(task);
        if (is_foreign_task(task)) return refuse(task);
        if (!is_infeasible && !plan.disabled.has("corners") && is_presolve_whole)
            offer_corners(presolved.model, incumbent);
        incumbent.on_improvement = {};  // Each method reports its own points.
        if (!is_infeasible && has_ray(task)) return settle_feasibility();

        Decisions decisions = decisions_of(plan);
        SearchOutcome outcome =
            is_infeasible ? outcome_of_infeasible(incumbent) : settle(task, decisions);
        if (!is_infeasible) settle_for_a_miss(outcome.result, misses, task);
        outcome.result.plan = decisions;
        outcome.work += presolve_work_ + incumbent.work() + side_work_;
        outcome.result.work = outcome.work / kWorkPerUserUnit;
        if (settings_.goals && !is_infeasible)
            heed_goals(outcome.result, *settings_.goals, incumbent);
        adopt_proved_bound(outcome.result, incumbent);
        save(task, outcome, is_presolve_whole);
        conclude(outcome.result, incumbent);
        return outcome;
    }

  private:
    struct Prepared {
        Presolved presolved;
        Plan plan;
        bool is_infeasible;
    };

    /// A stored tree holds some optimum that its own presolve has kept. If this one differs, it
    /// must keep them all.
    [[nodiscard]] Prepared prepare_to_resume() {
        PresolvePlan wanted = plan_presolve(options_);
        Prepared prepared = prepare(wanted);
        const SearchState* const state = settings_.persistence.resumed;
        if (state == nullptr) return prepared;
        if ((state->tree || !state->parts.empty()) && form_of(prepared.presolved) != state->form) {
            wanted.keeps_all_optima = true;
            Prepared careful = prepare(wanted);
            if (state->tree || form_of(careful.presolved) == state->form)
                prepared = std::move(careful);
        }
        prepared.plan = for_resuming(prepared.plan, *state);
        return prepared;
    }

    [[nodiscard]] static bool is_foreign_task(const Task& task) {
        const SearchState* const state = task.persistence.resumed;
        return state != nullptr && state->innermost().task_seconds > 0 && state->form != task.form;
    }

    /// The client learns from the form that this release cannot serve it.
    [[nodiscard]] static SearchOutcome refuse(const Task& task) {
        if (task.persistence.save) task.persistence.save({.form = task.form});
        SearchOutcome outcome;
        outcome.result.status = Status::kTaskFailure;
        return outcome;
    }

    /// The last word on the state, with a bound that a method may have found beside its tree.
    static void save(const Task& task, SearchOutcome& outcome, bool is_presolve_whole) {
        Result& result = outcome.result;
        const Persistence& persistence = task.persistence;
        if (persistence.resumed != nullptr && result.bound) {
            result.bound = std::max(*result.bound, persistence.resumed->bound);
        }
        if (!persistence.save) return;
        SearchState state = state_of(task, result.nodes, result.bound.value_or(kInfinity));
        // A presolve that the clock has cut short would never be found again.
        if (is_presolve_whole) {
            state.tree = std::move(outcome.state.tree);
            state.parts = std::move(outcome.state.parts);
            state.focus = outcome.state.focus;
        } else if (persistence.resumed != nullptr) {
            state = *persistence.resumed;
            state.nodes = 0;
        }
        persistence.save(std::move(state));
    }

    [[nodiscard]] Prepared prepare(const PresolvePlan& wanted) {
        Reduction reduction =
            presolve(model_, wanted, settings_.limits.deadline, statistics_, settings_.proof);
        if (reduction.is_infeasible) close_proof_of_infeasible(reduction);
        Presolved presolved = reduction.finish();
        Plan plan = make_plan(presolved.model, options_, settings_.is_neighbourhood);
        if (reduction.proof) plan = provable(plan);
        if (presolve_for_bounder(reduction, plan, statistics_)) presolved = reduction.finish();
        if (reduction.is_infeasible) close_proof_of_infeasible(reduction);
        return {std::move(presolved), plan, reduction.is_infeasible};
    }

    static void close_proof_of_infeasible(Reduction& reduction) {
        if (reduction.proof) reduction.proof->root().close();
        reduction.proof.reset();
    }

    [[nodiscard]] Task task_for(const Presolved& presolved, const Plan& plan,
                                Incumbent& incumbent) const {
        Limits limits = settings_.limits;
        if (!plan.is_neighbourhood) limits.work -= presolve_work_;
        return {.plan = plan,
                .presolved = presolved,
                .incumbent = incumbent,
                .limits = limits,
                .make_engine = settings_.make_engine,
                .solve_part = [this, &plan](
                                  const ExactModel& part,
                                  const SubSearch& sub) { return solve_part(part, sub, plan); },
                .report = [this, &incumbent](const Progress& now) { report(now, incumbent); },
                .note =
                    [this](std::string_view sentence) {
                        if (settings_.monitor.on_note) settings_.monitor.on_note(sentence);
                    },
                .persistence = settings_.persistence,
                .form = settings_.persistence.is_idle() ? 0 : form_of(presolved)};
    }

    [[nodiscard]] SearchOutcome solve_part(const ExactModel& part, const SubSearch& sub,
                                           const Plan& plan) const {
        Options options = options_;
        options.seed += sub.seed_offset;
        options.symmetry = false;
        if (sub.gaps) {
            options.relative_gap = sub.gaps->relative;
            options.absolute_gap = sub.gaps->absolute;
            options.absolute_gap_is_given = !sub.gaps->shrinks_with_objective;
        }
        if (sub.takes_the_other_bounder) {
            options.threads = 1;
            options.bounder =
                plan.is_first_order ? BounderChoice::kSimplex : BounderChoice::kFirstOrder;
        }
        if (sub.is_neighbourhood) {
            options.threads = 1;
            options.bounder = BounderChoice::kAuto;
            options.integers = IntegerHandling::kTree;
            if (plan.study.withholds_implied_ranges)
                options.auxiliary_bounds = AuxiliaryBounds::kLoose;
        }
        return run_search(part, PolynomialJudge(part), options,
                          {settings_.make_engine,
                           sub.limits,
                           {.on_progress = sub.on_progress},
                           sub.ceiling,
                           sub.is_neighbourhood,
                           nullptr,
                           sub.persistence,
                           std::nullopt,
                           sub.on_point,
                           settings_.admits_misses});
    }

    void report(Progress now, const Incumbent& incumbent) const {
        if (settings_.on_point && !now.found_by.empty())
            return settings_.on_point(incumbent.best_points().front(), now);
        if (!settings_.monitor.on_progress) return;
        const double best = incumbent.value();
        now.bound = in_sense(model_.sense, std::min(now.bound.value_or(-kInfinity), best));
        now.best = in_sense(model_.sense, incumbent.exists() ? best : kInfinity);
        now.seconds = watch_.seconds();
        settings_.monitor.on_progress(now);
    }

    [[nodiscard]] static bool has_ray(const Task& task) {
        return !task.plan.is_neighbourhood && !task.limits.deadline.interrupted() &&
               std::isinf(task.model().objective.range(task.model().box()).lower) &&
               has_linear_ray(task.presolved, *task.make_engine(), task.limits.deadline);
    }

    /// A model with a ray is unbounded as soon as it has any feasible point.
    [[nodiscard]] SearchOutcome settle_feasibility() const {
        ExactModel feasibility = model_;
        feasibility.objective = {};
        feasibility.objective_range = {};
        SearchSettings quiet = settings_;
        quiet.monitor.on_progress = {};
        quiet.persistence = {};  // Its bounds are those of another objective.
        quiet.goals.reset();
        SearchOutcome outcome = run_search(feasibility, FeasibilityJudge(judge_), options_, quiet);
        Result& result = outcome.result;
        result.bound = result.root_bound = std::nullopt;
        if (result.point) {
            result.status = Status::kUnbounded;
            result.objective = judge_.objective(*result.point).value_or(0);
            if (settings_.goals && settings_.goals->solutions > 0)
                result.solutions = {{*result.point, *result.objective, *result.violation}};
        } else if (result.status != Status::kInfeasible) {
            result.status = Status::kInfeasibleOrUnbounded;
        }
        return outcome;
    }

    [[nodiscard]] Result search_exactly(const ExactModel& model, const Judge& judge,
                                        const Limits& limits) {
        Options options = options_;
        options.threads = 1;
        SearchOutcome outcome = run_search(model, judge, options,
                                           {.make_engine = settings_.make_engine,
                                            .limits = {.deadline = settings_.limits.deadline,
                                                       .nodes = limits.nodes,
                                                       .work = limits.work},
                                            .admits_misses = false});
        side_work_ += outcome.work;
        return std::move(outcome.result);
    }

    /// Without a point nothing was pruned by its value, so the search has seen every near miss.
    void settle_for_a_miss(Result& result, NearMisses& misses, const Task& task) const {
        Incumbent& incumbent = task.incumbent;
        const bool has_seen_all =
            (result.status == Status::kInfeasible || result.status == Status::kNumericalFailure) &&
            incumbent.value() == kInfinity && !task.persistence.is_task();
        std::optional<Point> best = has_seen_all ? misses.admit_the_best() : std::nullopt;
        if (!best || !incumbent.offer_original(std::move(*best), "leaf")) return;
        const bool is_closed = incumbent.gap().is_acceptable(
            incumbent.value(), std::min(result.bound.value_or(kInfinity), incumbent.value()));
        result.status = is_closed ? Status::kOptimal : Status::kNumericalFailure;
        result.hints.clear();
    }

    [[nodiscard]] static SearchOutcome outcome_of_infeasible(const Incumbent& incumbent) {
        SearchOutcome outcome;
        outcome.result.status =
            incumbent.exists() ? Status::kNumericalFailure : Status::kInfeasible;
        if (incumbent.exists()) outcome.result.bound = -kInfinity;
        return outcome;
    }

    [[nodiscard]] static SearchOutcome settle(const Task& task, Decisions& decisions) {
        for (const auto& [name, run] : methods()) {
            if (task.plan.disabled.has(name)) continue;
            decisions.method = name;
            if (std::optional<SearchOutcome> outcome = run(task)) return std::move(*outcome);
        }
        throw std::logic_error("no method has settled the model");
    }

    [[nodiscard]] Work work_of_presolve() const {
        constexpr Work kSetUp = 200;
        constexpr Work kWorkPerTerm = 2;  // Each is copied, hashed and propagated some times.
        Work work = kSetUp;
        model_.for_each_row([&](const ExactRow& row) { work += kWorkPerTerm * row.body.size(); });
        return work;
    }

    /// A proof's bound differs a little from the search's, as where it has assumed a ceiling. It
    /// takes that one's place, unless it would undo an optimum.
    void adopt_proved_bound(Result& result, const Incumbent& incumbent) const {
        if (settings_.proof == nullptr || !result.bound) return;
        const double proved = settings_.proof->bound();
        const bool will_do = result.status == Status::kOptimal
                                 ? incumbent.gap().is_acceptable(incumbent.value(), proved)
                                 : result.status != Status::kInfeasible && proved > -kInfinity;
        if (will_do) result.bound = std::min(*result.bound, proved);
    }

    /// Adds the points and the statistics, and turns the values into the model's own sense.
    void conclude(Result& result, const Incumbent& incumbent) {
        const std::optional<Goals>& goals = settings_.goals;
        restate(result,
                goals ? polished_points(result, *goals, incumbent, settings_.proof != nullptr)
                      : incumbent.best_points(),
                goals ? goals->solutions : 0, incumbent);
        statistics_.add(result.statistics);
        result.statistics = statistics_.tallies();
        for (const Tally& tally : result.statistics) {
            if (tally.kind == "engine") result.engine_seconds += tally.seconds;
            if (tally.kind != "bounder" && tally.kind != "relaxator") continue;
            result.relaxations += tally.calls;
            result.relaxation_seconds += tally.seconds;
        }
    }

    const ExactModel& model_;
    const Judge& judge_;
    const Options& options_;
    const SearchSettings& settings_;
    Stopwatch watch_;
    Work presolve_work_ = work_of_presolve();
    std::atomic<Work> side_work_ = 0;  ///< Of the searches for a way round a near miss.
    Statistics statistics_;
};

}  // namespace

SearchOutcome run_search(const ExactModel& model, const Judge& judge, const Options& options,
                         const SearchSettings& settings) {
    return Search(model, judge, options, settings).run();
}

}  // namespace rltasl
