#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace rltasl {

/// What the arguments ask for.
struct CommandLine {
    enum class Action { kSolve, kVersion, kHelp, kListOptions, kListCodes, kListEngines };

    Action action = Action::kSolve;
    std::string stub;            ///< The model's path without ".nl"; empty if none is named.
    std::optional<int> channel;  ///< The socket with which rltasl-cluster starts the solver.
    bool for_ampl = false;
    std::vector<std::string> options;        ///< The words after the model that are not flags.
    std::vector<std::string> unknown_flags;  ///< Kept, so that a .sol file can report them.
};

/// `arguments` leaves out the program's name.
[[nodiscard]] CommandLine parse_command_line(std::span<const std::string> arguments);

[[nodiscard]] std::string_view usage();

}  // namespace rltasl
