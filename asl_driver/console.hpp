#pragma once

#include <fstream>
#include <functional>
#include <iostream>
#include <mutex>

#include "asl_driver/command_line.hpp"
#include "asl_driver/model_source.hpp"
#include "expression/translate.hpp"
#include "report/log.hpp"

namespace rltasl {

/// What a run says, on the terminal as far as the options want it, and in full in the log file.
class Console {
  public:
    /// Both must outlive this. The options may be read later.
    Console(const CommandLine& command, const Options& options)
        : command_(command), options_(options) {}

    /// Opens the log file, if there is one. Throws UserError.
    void open();

    /// The version, the options and the model.
    void introduce(const Translation& translation);

    void note(std::string_view sentence);
    void warn(std::string_view cause);

    /// `earlier_nodes` are those of the runs that this one goes on from.
    void progress(Progress now, std::int64_t earlier_nodes);

    /// If the .sol file is lost, the terminal gets all that it would have held.
    void answer(const Outcome& outcome, const ModelNames& names, bool is_sol_lost);

    /// For an outcome that did not come to a solve.
    void failure(const Outcome& outcome);

    /// Warns if the log file lacks something.
    void close();

    [[nodiscard]] bool keeps_a_log() const { return is_verbose() || file_.is_open(); }

  private:
    [[nodiscard]] bool is_verbose() const { return options_.output_level > 0; }

    /// `terminal` may be null.
    void tell(Log* terminal, const std::function<void(Log&)>& write);
    [[nodiscard]] Log* out_if(bool is_wanted) { return is_wanted ? &out_ : nullptr; }

    const CommandLine& command_;
    const Options& options_;
    std::mutex mutex_;  ///< Guards all that follows, since the heartbeat has a thread of its own.
    Log out_{std::cout};
    Log errors_{std::cerr};
    std::ofstream file_;
    Log copy_{file_};
};

}  // namespace rltasl
