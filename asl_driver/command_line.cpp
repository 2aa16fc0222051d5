#include "asl_driver/command_line.hpp"

#include <cstdio>
#include <filesystem>
#include <map>

namespace rltasl {
namespace {

/// Like ASL, prefers `name`.nl to `name`.
std::string stub_of(const std::string& name) {
    std::error_code ignored;
    const bool has_extension =
        name.ends_with(".nl") && !std::filesystem::exists(name + ".nl", ignored);
    return has_extension ? name.substr(0, name.size() - 3) : name;
}

/// A word with "=" is an option even before the model, unless it is the name of a model.
bool names_model(const std::string& word) {
    std::error_code ignored;
    return word.find('=') == std::string::npos || word.ends_with(".nl") ||
           std::filesystem::exists(word + ".nl", ignored);
}

}  // namespace

CommandLine parse_command_line(std::span<const std::string> arguments) {
    using Action = CommandLine::Action;
    const std::map<std::string_view, Action> actions{
        {"-v", Action::kVersion},   {"--version", Action::kVersion},
        {"-?", Action::kHelp},      {"-h", Action::kHelp},
        {"--help", Action::kHelp},  {"-=", Action::kListOptions},
        {"-!", Action::kListCodes}, {"--engines", Action::kListEngines}};
    CommandLine command;
    for (const std::string& word : arguments) {
        if (const auto action = actions.find(word); action != actions.end()) {
            command.action = action->second;
        } else if (word == "-AMPL") {
            command.for_ampl = true;
        } else if (word == "-s") {
            command.options.insert(command.options.begin(), "wantsol=1");
        } else if (int descriptor = 0;
                   std::sscanf(word.c_str(), "--channel=%9d", &descriptor) == 1) {
            command.channel = descriptor;
        } else if (word.starts_with('-')) {
            command.unknown_flags.push_back(word);
        } else if (command.stub.empty() && names_model(word)) {
            command.stub = stub_of(word);
        } else {
            command.options.push_back(word);
        }
    }
    return command;
}

std::string_view usage() {
    return R"(Usage: rltasl [-s] model[.nl] [-AMPL] [name=value ...]

Finds a global optimum of a polynomial model, prints it, and writes model.sol.

  -s         write model.sol, even if an options file says wantsol=0
  -AMPL      answer a modelling system: write model.sol for every outcome
  -=         list the options
  -!         list the result codes
  --engines  list the LP engines, and whether each is installed
  -v         print the version
  --help     print this text

Options are also read from the file rltasl.opt and from $rltasl_options.
Example: rltasl model.nl timelim=60 relgap=0.01 report=run.json
)";
}

}  // namespace rltasl
