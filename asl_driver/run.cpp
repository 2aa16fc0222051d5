#include "asl_driver/run.hpp"

#include <fmt/format.h>

#include <system_error>

#include "api/translated_problem.hpp"
#include "asl_driver/checkpoints.hpp"
#include "asl_driver/console.hpp"
#include "asl_driver/files.hpp"
#include "asl_driver/model_source.hpp"
#include "asl_driver/progress_feed.hpp"
#include "asl_driver/run_options.hpp"
#include "asl_driver/signals.hpp"
#include "asl_driver/watchdog.hpp"
#include "lp/engines/assertion_guard.hpp"
#include "report/heartbeat.hpp"
#include "report/json_report.hpp"
#include "study/learning/features.hpp"
#include "study/learning/learned_model.hpp"
#include "support/deadline.hpp"

namespace rltasl {
namespace {

namespace fs = std::filesystem;

void drop_unwanted_hints(nl::Problem& problem, const Options& options) {
    for (Variable& variable : problem.variables) {
        if (!options.uses_start) variable.start.reset();
        if (!options.uses_priorities) variable.priority = 0;
    }
}

Outcome outcome_of_answer(Answer answer, const Options& options) {
    if (answer.infeasible_set) {
        std::ranges::move(sentences_on(*answer.infeasible_set),
                          std::back_inserter(answer.result.hints));
    }
    Outcome outcome = outcome_of(std::move(answer.result), options);
    outcome.sense = answer.sense;
    outcome.duals = std::move(answer.duals);
    outcome.infeasible_set = std::move(answer.infeasible_set);
    outcome.engine_assertions = lp::survived_assertions();
    return outcome;
}

/// One run. It keeps what was reached before a failure, since that decides what can be delivered.
class Run {
  public:
    explicit Run(const CommandLine& command) : command_(command) {}

    [[nodiscard]] Outcome attempt();
    [[nodiscard]] ExitCode deliver(const Outcome& outcome);

  private:
    [[nodiscard]] nl::Problem read();
    [[nodiscard]] nl::Problem read_by_deadline();
    [[nodiscard]] Deadline deadline_of_preparation() const;
    [[nodiscard]] Outcome stopped_before_solving();
    [[nodiscard]] Outcome solve_problem(const nl::Problem& problem);
    void consult_study(const Translation& translation);
    [[nodiscard]] Answer solve_with_a_log(const TranslatedProblem& translated,
                                          const Options& options, Checkpoints& checkpoints);
    void remove_stale(const fs::path& path) const;
    [[nodiscard]] bool wants_sol() const {
        return wants(options_, kWriteSol) || !command_.output.empty();
    }

    /// Returns false, after a warning, if the file could not be written.
    bool save(const fs::path& path, const std::function<std::string()>& text);

    const CommandLine& command_;
    const std::atomic<bool>& interrupt_ = catch_signals();
    Stopwatch watch_;
    Options options_;
    Console console_{command_, options_};
    ModelSource source_{command_};
    std::optional<ProgressFeed> feed_;
    ExitCode exit_code_ = kSuccess;
};

Outcome Run::attempt() {
    try {
        return solve_problem(read());
    } catch (const UserError& error) {
        exit_code_ = kUserMistake;
        return outcome_of(error);
    } catch (const DeadlineReached&) {
        return stopped_before_solving();
    } catch (const std::bad_alloc&) {
        source_.close();
        Result result;
        result.status = Status::kMemoryLimit;
        result.seconds = watch_.seconds();
        return outcome_of(result);
    } catch (const std::exception& error) {
        exit_code_ = kOwnFailure;
        return internal_failure(error.what());
    } catch (...) {  // A library's own kind, such as CoinError.
        exit_code_ = kOwnFailure;
        return internal_failure("a library threw an exception");
    }
}

nl::Problem Run::read() {
    check_sol_path(command_);
    // A modelling system gets its answer, even on a bad option, through the .sol file. A person's
    // slip in an option should not cost the last run's solution.
    if (command_.for_ampl) {
        remove_stale(command_.sol_path());
        source_.open();
    }
    options_ = read_options(command_);
    // Before any file is opened, which could get the number of a descriptor that is not there.
    if (command_.progress_descriptor) feed_.emplace(*command_.progress_descriptor);
    console_.open();
    if (wants_sol()) remove_stale(command_.sol_path());
    remove_stale(options_.report);
    remove_stale(options_.certificate);
    if (!command_.for_ampl) source_.open();

    nl::Problem problem = read_by_deadline();
    source_.finish(problem);
    drop_unwanted_hints(problem, options_);
    return problem;
}

nl::Problem Run::read_by_deadline() {
    // Once a process has had a second thread, each allocation takes a lock.
    if (source_.is_quick_to_read()) return source_.read();
    const Watchdog watchdog(deadline_of_preparation(),
                            [this] { return deliver(stopped_before_solving()); });
    return source_.read();
}

/// Features are asked for with timelim=0, to skip the search alone.
Deadline Run::deadline_of_preparation() const {
    const double limit = options_.features.empty() ? options_.time_limit : kInfinity;
    return Deadline(limit - watch_.seconds(), &interrupt_);
}

Outcome Run::stopped_before_solving() {
    Result result;
    result.status = interrupt_ ? Status::kInterrupted : Status::kTimeLimit;
    result.seconds = watch_.seconds();
    result.hints = {"The model was still being read or translated."};
    if (feed_) feed_->finish(result);
    return outcome_of(result, options_);
}

Outcome Run::solve_problem(const nl::Problem& problem) {
    const TranslatedProblem translated(problem, options_, deadline_of_preparation());
    console_.introduce(translated.translation());
    if (!translated.warning().empty()) console_.warn(translated.warning());
    consult_study(translated.translation());
    const bool persists =
        command_.channel || !options_.checkpoint.empty() || !options_.resume.empty();
    Checkpoints checkpoints(
        options_, persists ? translated.fingerprint() : 0, command_,
        [this](const std::string& cause) {
            console_.warn(cause + "; the solve goes on, and any earlier checkpoint stays");
        });
    Options remaining = options_;
    remaining.time_limit = std::max(0.0, options_.time_limit - watch_.seconds());
    remaining.duals = options_.duals || source_.wants_bare_answer() ||
                      (!command_.for_ampl && wants(options_, kPrintDuals));
    Answer answer = solve_with_a_log(translated, remaining, checkpoints);
    answer.result.nodes += checkpoints.earlier_nodes();
    if (checkpoints.has_failed())
        answer.result.hints.emplace_back("The last checkpoint could not be written.");
    answer.result.seconds = watch_.seconds();
    if (feed_) feed_->finish(answer.result);
    return outcome_of_answer(std::move(answer), options_);
}

void Run::consult_study(const Translation& translation) {
    if (!options_.features.empty()) {
        save(options_.features, [&] {
            return study::features_json(study::compute_features(nearest(translation.model)));
        });
    }
    if (!options_.auxiliary_model.empty()) {
        const auto note = study::choose_auxiliary_bounds(nearest(translation.model), options_);
        if (note) console_.note(*note);
    }
}

Answer Run::solve_with_a_log(const TranslatedProblem& translated, const Options& options,
                             Checkpoints& checkpoints) {
    if (!console_.keeps_a_log() && !feed_)
        return translated.solve(options, {.interrupt = &interrupt_}, checkpoints.persistence());
    Heartbeat heartbeat([this, earlier_nodes = checkpoints.earlier_nodes()](Progress now) {
        console_.progress(now, earlier_nodes);
        now.nodes += earlier_nodes;
        if (feed_) feed_->send(now);
    });
    return translated.solve(options,
                            {[&](const Progress& now) { heartbeat.report(now); },
                             [this](std::string_view note) { console_.note(note); }, &interrupt_},
                            checkpoints.persistence());
}

void Run::remove_stale(const fs::path& path) const {
    std::error_code ignored;
    // Without a model the name is probably a slip, and the file belongs to something else.
    if (command_.for_ampl || fs::exists(command_.model, ignored)) discard_file(path);
}

bool Run::save(const fs::path& path, const std::function<std::string()>& text) {
    try {
        write_file(path, text());
        return true;
    } catch (const std::system_error& error) {
        std::error_code ignored;
        const bool is_stale = fs::is_regular_file(path, ignored) && !fs::is_empty(path, ignored);
        console_.warn(fmt::format("{}{}", error.what(),
                                  is_stale ? "; the file there is from an earlier run" : ""));
        return false;
    }
}

ExitCode Run::deliver(const Outcome& outcome) {
    const bool has_solved = exit_code_ == kSuccess;
    const bool answers_ampl = command_.for_ampl && source_.can_answer();
    const bool writes_sol = answers_ampl || (has_solved && wants_sol());
    const bool is_sol_lost =
        writes_sol && !save(command_.sol_path(), [&] { return source_.answer(outcome, options_); });
    if (has_solved) {
        console_.answer(outcome, source_.names(), is_sol_lost);
    } else {
        console_.failure(outcome);
    }
    if (writes_sol && !is_sol_lost && !command_.for_ampl && !wants(options_, kNoOutcome))
        console_.note("The answer is in " + command_.sol_path());
    if (!options_.report.empty()) {
        save(options_.report,
             [&] { return json_report(outcome, options_, source_.names().variables); });
    }
    console_.close();
    if (answers_ampl) return is_sol_lost ? kOwnFailure : kSuccess;
    if (!has_solved || !source_.wants_bare_answer()) return exit_code_;
    if (is_sol_lost) return kOwnFailure;
    return outcome.result.point ? kSuccess : kNoPoint;
}

}  // namespace

ExitCode run(const CommandLine& command) {
    Run run(command);
    return run.deliver(run.attempt());
}

}  // namespace rltasl
