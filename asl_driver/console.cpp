#include "asl_driver/console.hpp"

#include <fmt/format.h>

#include "asl_driver/run_options.hpp"
#include "options/listing.hpp"
#include "options/settings.hpp"
#include "options/text.hpp"

namespace rltasl {

void Console::open() {
    if (options_.log_file.empty()) return;
    file_.open(options_.log_file, std::ios::app);
    if (!file_) reject_setting("logfile", "cannot write " + options_.log_file);
}

void Console::introduce(const Translation& translation) {
    const std::string echo = command_.echoes_options ? changed_options(options_) : "";
    tell(out_if(is_verbose() || options_.shows_version),
         [&](Log& log) { log.line(trim(fmt::format("rltasl {}  {}", RLTASL_VERSION, echo))); });
    tell(out_if(is_verbose()), [&](Log& log) { log.model(nearest(translation.model)); });
    for (const std::string& sentence : translation.notes) note(sentence);
}

void Console::note(std::string_view sentence) {
    tell(out_if(is_verbose()), [&](Log& log) { log.line(sentence); });
}

void Console::warn(std::string_view cause) {
    tell(&errors_, [&](Log& log) { log.line(fmt::format("Warning: {}", cause)); });
}

void Console::progress(Progress now, std::int64_t earlier_nodes) {
    const bool is_before_the_search =
        !now.found_by.empty() && now.nodes == 0 && now.best && !now.bound;
    now.nodes += earlier_nodes;
    tell(out_if(is_verbose()),
         [&](Log& log) { is_before_the_search ? log.first_point(now) : log.progress(now); });
}

void Console::answer(const Outcome& outcome, const ModelNames& names, bool is_sol_lost) {
    const Result& result = outcome.result;
    const bool for_person = !command_.for_ampl;
    const bool shows_outcome = for_person ? !wants(options_, kNoOutcome) : is_verbose();
    const bool shows_details = shows_outcome && is_verbose();
    tell(out_if(is_sol_lost || shows_outcome), [&](Log& log) { log.outcome(outcome); });
    if (result.certified)
        note("The proof is in " + options_.certificate + "; rltasl-check checks it.");
    if (options_.statistics) tell(&out_, [&](Log& log) { log.statistics(result.statistics); });
    if (!result.point) return;

    constexpr int kShortPoint = 30;
    const bool is_whole = is_sol_lost || (for_person && wants(options_, kWholePoint));
    tell(out_if(shows_details), [&](Log& log) { log.quality(result); });
    tell(out_if(is_whole || (for_person && shows_details)), [&](Log& log) {
        log.point(names.variables, *result.point, is_whole ? result.point->size() : kShortPoint);
    });
    if (!outcome.duals || !for_person || !wants(options_, kPrintDuals)) return;
    tell(&out_, [&](Log& log) {
        log.line("Duals of the constraints:");
        log.values(names.rows, outcome.duals->rows);
        log.line("Reduced costs:");
        log.values(names.variables, outcome.duals->bounds);
    });
}

void Console::failure(const Outcome& outcome) {
    tell(&errors_, [&](Log& log) { log.outcome(outcome); });
}

void Console::close() {
    if (!file_.is_open()) return;
    file_.close();
    if (!file_) warn("cannot write all of the log to " + options_.log_file);
}

void Console::tell(Log* terminal, const std::function<void(Log&)>& write) {
    const std::scoped_lock lock(mutex_);
    if (terminal != nullptr) write(*terminal);
    if (file_.is_open()) write(copy_);
}

}  // namespace rltasl
