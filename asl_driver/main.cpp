#include <fmt/format.h>
#include <malloc.h>

#include <exception>

#include "asl_driver/run.hpp"
#include "lp/engines/engines.hpp"
#include "options/listing.hpp"
#include "report/outcome.hpp"
#include "report/printable.hpp"

namespace rltasl {
namespace {

/// Clp allocates its arrays anew in each solve, and would fault their pages in each time.
void keep_freed_memory() {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

ExitCode dispatch(const CommandLine& command) {
    switch (command.action) {
        case CommandLine::Action::kSolve:
            if (!command.model.empty()) return run(command);
            fmt::print(stderr, "No model is named.\n{}", usage());
            return kUserMistake;
        case CommandLine::Action::kVersion:
            fmt::print("rltasl {}\n", RLTASL_VERSION);
            break;
        case CommandLine::Action::kHelp:
            fmt::print("{}", usage());
            break;
        case CommandLine::Action::kListOptions:
            fmt::print("{}", options_as_text());
            break;
        case CommandLine::Action::kListCodes:
            for (const ResultCode& code : result_codes()) {
                fmt::print("{:>3}  {}\n", code.number, code.meaning);
            }
            break;
        case CommandLine::Action::kListEngines:
            for (const lp::EngineStatus& engine : lp::list_engines()) {
                fmt::print("{:<8}{:<13}{}\n", engine.name,
                           engine.available ? "available" : "unavailable",
                           printable(engine.detail));
            }
            break;
    }
    return kSuccess;
}

}  // namespace
}  // namespace rltasl

int main(int argc, char** argv) {
    rltasl::keep_freed_memory();
    try {
        const std::vector<std::string> arguments(argv + 1, argv + argc);
        return rltasl::dispatch(rltasl::parse_command_line(arguments));
    } catch (const std::exception& error) {
        std::fprintf(stderr, "Internal failure: %s\n", error.what());
        return rltasl::kOwnFailure;
    }
}
