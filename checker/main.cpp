#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <vector>

#include "checker/number.hpp"
#include "checker/refusal.hpp"
#include "checker/verdict.hpp"

namespace rltasl::check {
namespace {

constexpr const char* kUsage = R"(usage: rltasl-check model.nl PROOF [--json]

Checks, in exact arithmetic, a proof that `rltasl model.nl certificate=PROOF` wrote.

  --json     Print one JSON object: valid, claim, bound, objno, objective, violation, error
  --help     Print this
  --version  Print the version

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

Verdict check_files(const std::string& model_path, const std::string& proof_path) {
    std::ifstream model = open_file(model_path);
    std::ifstream proof = open_file(proof_path);
    const std::streamoff size = model.seekg(0, std::ios::end).tellg();
    limit(size, kMostModelBytes, "bytes in the model");
    std::string bytes(size, '\0');
    if (!model.seekg(0).read(bytes.data(), size))
        unreadable(escaped(model_path), " cannot be read");
    return check(bytes, proof);
}

std::string sentences(const Verdict& verdict) {
    std::string claim = text("no feasible point has an objective ",
                             verdict.is_maximised ? "above " : "below ", decimal(verdict.bound));
    if (verdict.is_infeasible) {
        claim = "the model has no feasible point";
    } else if (verdict.objective_number == 0) {
        claim = "it is about no objective of the model, and so claims nothing";
    } else if (std::isinf(verdict.bound)) {
        claim = "it claims no finite bound";
    } else if (verdict.objective_count > 1) {
        claim += text(", for objective ", verdict.objective_number);
    }
    std::string point = "It holds no point";
    if (verdict.objective && verdict.violation) {
        point = text("Its point has the objective ", decimal(*verdict.objective),
                     " and a largest violation of ", decimal(*verdict.violation),
                     verdict.has_roots ? ", with roots approximated to 200 bits" : "");
    } else if (!verdict.why_undefined.empty()) {
        point = text("The model is undefined at its point: ", verdict.why_undefined);
    }
    return text("The proof is valid: ", claim, ".\n", point, ".\n");
}

std::string json(const Verdict& verdict) {
    const auto number = [](std::optional<double> value) {
        return value && std::isfinite(*value) ? decimal(*value) : "null";
    };
    return text(R"({"valid": true, "claim": ")", verdict.is_infeasible ? "infeasible" : "bound",
                R"(", "bound": )", number(verdict.bound), R"(, "objno": )",
                verdict.objective_number, R"(, "objective": )", number(verdict.objective),
                R"(, "violation": )", number(verdict.violation), "}\n");
}

int report(const Refusal& refusal, bool as_json) {
    if (as_json) {
        std::string error;
        for (const char c : escaped(refusal.what())) {
            if (c == '"' || c == '\\') error += '\\';
            error += c;
        }
        std::printf(R"({"valid": false, "claim": null, "bound": null, "objno": null, )"
                    R"("objective": null, "violation": null, "error": "%s"})"
                    "\n",
                    error.c_str());
    } else {
        std::fprintf(stderr, "%s: %s\n",
                     refusal.fault == Fault::kInvalid ? "Invalid" : "Unreadable", refusal.what());
    }
    return static_cast<int>(refusal.fault);
}

int run(std::vector<std::string> arguments) {
    if (std::erase(arguments, "--help") + std::erase(arguments, "-h") > 0) {
        std::fputs(kUsage, stdout);
        return 0;
    }
    if (std::erase(arguments, "--version") > 0) {
        std::puts("rltasl-check " RLTASL_VERSION);
        return 0;
    }
    const bool as_json = std::erase(arguments, "--json") > 0;
    try {
        for (const std::string& argument : arguments) {
            if (argument.starts_with('-')) unreadable("there is no option ", escaped(argument));
        }
        if (arguments.size() != 2) unreadable("it needs a model and a proof; see --help");
        const Verdict verdict = check_files(arguments[0], arguments[1]);
        std::fputs((as_json ? json(verdict) : sentences(verdict)).c_str(), stdout);
        return 0;
    } catch (const Refusal& refusal) {
        return report(refusal, as_json);
    } catch (const std::bad_alloc&) {
        return report({Fault::kUnreadable, "there is not enough memory"}, as_json);
    }
}

}  // namespace
}  // namespace rltasl::check

int main(int argc, char** argv) { return rltasl::check::run({argv + 1, argv + argc}); }
