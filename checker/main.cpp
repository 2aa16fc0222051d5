#include <cstring>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <iostream>

#include "checker/verdict.hpp"

namespace rltasl::check {

constexpr const char* kUsage = R"(usage: rltasl-check model.nl PROOF [--json] [--memory=MiB]

Checks, in exact arithmetic, a proof that `rltasl model.nl certificate=PROOF` wrote.

  --json        Print one JSON object: valid, claim, bound, objno, objective, violation, error
  --memory=MiB  Give up past this much memory. The default is 2048
  --help, --version

The exit code is 0 for a valid proof, 1 for an invalid one, and 2 for an unreadable file.
)";

std::ifstream open_file(const std::string& path) {
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error)) {
        unreadable(escaped(path), ": ", error ? error.message() : "it is not a regular file");
    }
    std::ifstream stream(path, std::ios::binary);
    if (!stream) unreadable(escaped(path), ": ", std::strerror(errno));
    return stream;
}

Verdict check_files(const std::vector<std::string>& arguments) try {
    std::vector<std::string> paths;
    for (const std::string& word : arguments) {
        const char* const end = word.data() + word.size();
        if (!word.starts_with('-')) {
            paths.push_back(word);
        } else if (!word.starts_with("--memory=") || word.size() == 9 ||
                   std::from_chars(&word[9], end, most_mebibytes).ptr != end) {
            unreadable("there is no option ", escaped(word));
        }
    }
    if (paths.size() != 2) unreadable("it needs a model and a proof; see --help");
    std::ifstream model = open_file(paths[0]);
    std::ifstream proof = open_file(paths[1]);
    limit(std::filesystem::file_size(paths[0]), 1 << 30, "bytes in the model");
    return check(text(model.rdbuf()), proof);
} catch (const std::exception& error) {
    unreadable("the system fails: ", escaped(error.what()));
}

std::string sentences(const Verdict& v) {
    std::string claim = text("no feasible point has an objective ",
                             v.sense < 0 ? "above " : "below ", decimal(v.bound));
    if (v.objective_number > 1) claim += text(", for objective ", v.objective_number);
    if (std::isinf(v.bound)) claim = "it claims no finite bound";
    if (v.objective_number == 0) claim = "it is about no objective, and so claims nothing";
    if (v.is_infeasible) claim = "the model has no feasible point";
    std::string point = "It holds no point";
    if (!v.why_undefined.empty()) point = "The model is undefined at its point: " + v.why_undefined;
    if (v.objective && v.violation) {
        point = text("Its point has the objective ", decimal(*v.objective),
                     " and a largest violation of ", decimal(*v.violation),
                     v.has_roots ? ", with roots approximated to 200 bits" : "");
    }
    return text("The proof is valid: ", claim, ".\n", point, ".\n");
}

std::string json(const Verdict& v) {
    const auto number = [](std::optional<double> value) {
        return value && std::isfinite(*value) ? decimal(*value) : "null";
    };
    return text(R"({"valid": true, "claim": ")", v.is_infeasible ? "infeasible" : "bound",
                R"(", "bound": )", number(v.bound), R"(, "objno": )", v.objective_number,
                R"(, "objective": )", number(v.objective), R"(, "violation": )",
                number(v.violation), "}\n");
}

}  // namespace rltasl::check

int main(int argc, char** argv) {
    using namespace rltasl::check;
    std::vector<std::string> arguments(argv + 1, argv + argc);
    const bool as_json = std::erase(arguments, "--json") > 0;
    try {
        if (std::erase(arguments, "--help") > 0) {
            std::cout << kUsage;
        } else if (std::erase(arguments, "--version") > 0) {
            std::cout << "rltasl-check " RLTASL_VERSION "\n";
        } else {
            std::cout << (as_json ? json : sentences)(check_files(arguments));
        }
        return 0;
    } catch (const Refusal& refusal) {
        if (as_json) {
            std::cout << R"({"valid": false, "claim": null, "bound": null, "objno": null, )"
                      << R"("objective": null, "violation": null, "error": )"
                      << std::quoted(refusal.message) << "}\n";
        } else {
            std::cerr << (refusal.exit_code == 1 ? "Invalid: " : "Unreadable: ") << refusal.message
                      << '\n';
        }
        return refusal.exit_code;
    }
}
