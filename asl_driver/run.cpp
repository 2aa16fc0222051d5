#include "asl_driver/run.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <iostream>
#include <system_error>

#include "api/translated_problem.hpp"
#include "asl_driver/checkpoints.hpp"
#include "asl_driver/files.hpp"
#include "asl_driver/nl/nl_file.hpp"
#include "asl_driver/nl/sol_file.hpp"
#include "asl_driver/signals.hpp"
#include "lp/assertion_guard.hpp"
#include "options/listing.hpp"
#include "options/resolve.hpp"
#include "options/text.hpp"
#include "report/json_report.hpp"
#include "report/log.hpp"
#include "study/features.hpp"
#include "study/learned_model.hpp"
#include "support/deadline.hpp"

namespace rltasl {
namespace {

namespace fs = std::filesystem;

/// The bits of the option wantsol.
enum Want : unsigned { kWriteSol = 1, kWholePoint = 2, kNoOutcome = 8 };

/// Finds out before a long solve, not after it, that an output file has nowhere to go.
void check_output_path(const std::string& option, const fs::path& path, const std::string& stub) {
    std::error_code ignored;
    const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
    const fs::path& written = fs::exists(path, ignored) ? path : folder;
    if (fs::is_directory(path, ignored) || access(written.c_str(), W_OK) != 0) {
        reject_setting(option, "cannot write " + path.string());
    }
    for (const char* extension : {".nl", ".sol"}) {
        if (is_same_file(path, stub + extension)) {
            reject_setting(option, "it would overwrite " + path.string());
        }
    }
}

void check_paths(const Options& options, const std::string& stub) {
    const std::array<std::pair<std::string, std::string>, 4> outputs{
        {{"report", options.report},
         {"features", options.features},
         {"certificate", options.certificate},
         {"checkpoint", options.checkpoint}}};
    for (const auto& [option, path] : outputs) {
        if (path.empty()) continue;
        check_output_path(option, path, stub);
        const bool loses_checkpoint =
            option != "checkpoint" &&
            (is_same_file(path, options.resume) || is_same_file(path, options.checkpoint));
        const bool loses_proof = option != "certificate" && is_same_file(path, options.certificate);
        if (loses_checkpoint || loses_proof)
            reject_setting(option,
                           path + (loses_proof ? " is the certificate" : " is a checkpoint"));
    }
}

Options read_options(const CommandLine& command) {
    if (!command.unknown_flags.empty()) {
        reject_setting("the command line",
                       fmt::format("unknown flag {}; options are written name=value, and rltasl "
                                   "--help lists the flags",
                                   command.unknown_flags.front()));
    }
    const char* const environment = std::getenv("rltasl_options");
    Settings given =
        settings_from_words(environment == nullptr ? "" : environment, "$rltasl_options");
    for (Setting& setting : settings_from_arguments(command.options))
        given.push_back(std::move(setting));
    Options options = resolve_options(given, "rltasl.opt");
    check_paths(options, command.stub);
    const bool goes_on_elsewhere = !options.resume.empty() || command.channel;
    if (goes_on_elsewhere && !options.certificate.empty()) {
        reject_setting("certificate",
                       "a proof must come from one process, so not with resume or a cluster");
    }
    if ((goes_on_elsewhere || !options.checkpoint.empty()) && options.reversal != Reversal::kNone) {
        reject_setting("reverse", "a checkpoint or a cluster needs the model in its own order");
    }
    return options;
}

/// One run. It keeps what was reached before a failure, since that decides what can be delivered.
class Run {
  public:
    explicit Run(const CommandLine& command) : command_(command) {}

    [[nodiscard]] Outcome attempt();
    [[nodiscard]] ExitCode deliver(const Outcome& outcome);

  private:
    [[nodiscard]] nl::Problem read();
    [[nodiscard]] Outcome solve_problem(const nl::Problem& problem);
    [[nodiscard]] Monitor start_log(const Translation& translation);
    void print(const Outcome& outcome, bool sol_lost);
    void open_model();
    void remove_stale(const fs::path& path) const;
    [[nodiscard]] bool wants(Want bit) const {
        return (static_cast<unsigned>(options_.want_solution) & bit) != 0;
    }
    [[nodiscard]] bool is_verbose() const { return options_.output_level > 0; }
    [[nodiscard]] std::string sol_path() const { return command_.stub + ".sol"; }

    /// Returns false, after a warning, if the file could not be written.
    bool save(const fs::path& path, const std::function<std::string()>& text);

    const CommandLine& command_;
    const std::atomic<bool>& interrupt_ = catch_signals();
    Stopwatch watch_;
    Log log_{std::cout};
    Log errors_{std::cerr};
    Options options_;
    std::optional<nl::Header> header_;
    std::optional<nl::NlFile> file_;
    std::vector<std::string> names_;
    ExitCode exit_code_ = kSuccess;
};

Outcome Run::attempt() {
    try {
        return solve_problem(read());
    } catch (const UserError& error) {
        exit_code_ = kUserMistake;
        return outcome_of(error);
    } catch (const std::bad_alloc&) {
        file_.reset();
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
    // A modelling system gets its answer, even on a bad option, through the .sol file. A person's
    // slip in an option should not cost the last run's solution.
    if (command_.for_ampl) {
        remove_stale(sol_path());
        open_model();
    }
    options_ = read_options(command_);
    if (wants(kWriteSol)) remove_stale(sol_path());
    remove_stale(options_.report);
    remove_stale(options_.certificate);
    if (!command_.for_ampl) open_model();

    nl::Problem problem = file_->read_problem();
    file_.reset();
    for (const Variable& variable : problem.variables) names_.push_back(variable.name);
    return problem;
}

Monitor Run::start_log(const Translation& translation) {
    if (!is_verbose()) return {.interrupt = &interrupt_};
    log_.line(trim(fmt::format("rltasl {}  {}", RLTASL_VERSION, changed_options(options_))));
    log_.model(nearest(translation.model));
    for (const std::string& note : translation.notes) log_.line(note);
    return {.on_progress = [this](const Progress& progress) { log_.progress(progress); },
            .on_note = [this](std::string_view note) { log_.line(note); },
            .interrupt = &interrupt_};
}

Outcome Run::solve_problem(const nl::Problem& problem) {
    const TranslatedProblem translated(problem, options_);
    const Translation& translation = translated.translation();
    Monitor monitor = start_log(translation);
    if (!translated.warning().empty()) errors_.line("Warning: " + translated.warning());
    if (!options_.features.empty()) {
        save(options_.features, [&] {
            return study::features_json(study::compute_features(nearest(translation.model)));
        });
    }
    if (!options_.auxiliary_model.empty()) {
        const auto note = study::choose_auxiliary_bounds(nearest(translation.model), options_);
        if (note && is_verbose()) log_.line(*note);
    }
    const bool persists =
        command_.channel || !options_.checkpoint.empty() || !options_.resume.empty();
    Checkpoints checkpoints(
        options_, persists ? translated.fingerprint() : 0, command_,
        [this](const std::string& cause) {
            errors_.line(fmt::format(
                "Warning: {}; the solve goes on, and any earlier checkpoint stays", cause));
        });
    if (monitor.on_progress) {
        monitor.on_progress = [&, log = monitor.on_progress](Progress progress) {
            progress.nodes += checkpoints.earlier_nodes();
            log(progress);
        };
    }
    Options remaining = options_;
    remaining.time_limit = std::max(0.0, options_.time_limit - watch_.seconds());
    Answer answer = translated.solve(remaining, monitor, checkpoints.persistence());
    answer.result.nodes += checkpoints.earlier_nodes();
    if (checkpoints.has_failed())
        answer.result.hints.emplace_back("The last checkpoint could not be written.");
    answer.result.seconds = watch_.seconds();
    Outcome outcome = outcome_of(std::move(answer.result));
    outcome.sense = answer.sense;
    outcome.duals = std::move(answer.duals);
    if (header_ && !outcome.duals.empty())
        outcome.duals.resize(header_->rows);  // Logical rows have none.
    outcome.engine_assertions = lp::survived_assertions();
    return outcome;
}

void Run::open_model() {
    try {
        header_ = file_.emplace(read_file(command_.stub + ".nl"), command_.stub).header();
    } catch (const std::system_error& error) {
        throw UserError(UserError::Kind::kBadFile, error.what());
    }
}

void Run::remove_stale(const fs::path& path) const {
    std::error_code ignored;
    // Without a model the name is probably a slip, and the file belongs to something else.
    if (command_.for_ampl || fs::exists(command_.stub + ".nl", ignored)) discard_file(path);
}

bool Run::save(const fs::path& path, const std::function<std::string()>& text) {
    try {
        write_file(path, text());
        return true;
    } catch (const std::system_error& error) {
        std::error_code ignored;
        const bool is_stale = fs::is_regular_file(path, ignored) && !fs::is_empty(path, ignored);
        errors_.line(fmt::format("Warning: {}{}", error.what(),
                                 is_stale ? "; the file there is from an earlier run" : ""));
        return false;
    }
}

/// If the .sol file is lost, the terminal gets all that it would have held.
void Run::print(const Outcome& outcome, bool sol_lost) {
    constexpr int kShortPoint = 30;
    if (exit_code_ != kSuccess) return errors_.outcome(outcome);
    const bool for_person = !command_.for_ampl;
    if (sol_lost || (for_person ? !wants(kNoOutcome) : is_verbose())) log_.outcome(outcome);
    if (outcome.result.certified && is_verbose()) {
        log_.line("The proof is in " + options_.certificate + "; rltasl-check checks it.");
    }
    if (options_.statistics) log_.statistics(outcome.result.statistics);

    const std::optional<Point>& point = outcome.result.point;
    if (!point) return;
    if (sol_lost || (for_person && wants(kWholePoint))) {
        log_.point(names_, *point, point->size());
    } else if (for_person && is_verbose() && !wants(kNoOutcome)) {
        log_.point(names_, *point, kShortPoint);
    }
}

ExitCode Run::deliver(const Outcome& outcome) {
    const bool answers_ampl = command_.for_ampl && header_;
    bool sol_lost = false;
    if (answers_ampl || (exit_code_ == kSuccess && header_ && wants(kWriteSol))) {
        const auto objective = static_cast<int>(options_.objective_number - 1);
        sol_lost = !save(sol_path(), [&] { return nl::sol_text(*header_, outcome, objective); });
    }
    print(outcome, sol_lost);
    if (!options_.report.empty())
        save(options_.report, [&] { return json_report(outcome, options_); });
    if (answers_ampl) return sol_lost ? kOwnFailure : kSuccess;
    return exit_code_;
}

}  // namespace

ExitCode run(const CommandLine& command) {
    Run run(command);
    return run.deliver(run.attempt());
}

}  // namespace rltasl
