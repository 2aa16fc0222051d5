#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "checker/wording.hpp"

namespace rltasl::check {

constexpr const char* kUsage =
    R"(usage: rltasl-check model.nl PROOF [--json] [--memory=MiB] [--work=N]

Checks, in exact arithmetic, a proof that `rltasl model.nl certificate=PROOF` wrote.

  --json        Print one JSON object: valid, claim, bound, objno, sense, objective, violation,
                attained, gap, point_gap, roots_approximated, caveats, error
  --memory=MiB  Give up past this much memory. The default is 2048
  --work=N      Allow N times the usual work, which is in step with the size of the files
  --help, --version

The exit code is 0 for a valid proof, 1 for an invalid one, and 2 for a file that is unreadable or
past a limit. A valid proof may claim little or nothing: read the verdict.
)";

/// Ends the program when an allocation fails. An exception would not do: GMP cannot pass one on,
/// and a stream swallows it and goes on with a part of its text.
void exit_without_memory(std::ostream& out, std::string message) {
    static std::ostream& stream = out;
    static const std::string kMessage = std::move(message);
    static constexpr auto kExit = [] {
        stream << kMessage << std::flush;
        std::_Exit(2);
    };
    static constexpr auto kReallocate = [](void* block, std::size_t, std::size_t size) {
        block = std::realloc(block, size);  // NOLINT(*-realloc-usage)
        if (block == nullptr) kExit();
        return block;
    };
    std::set_new_handler(kExit);
    mp_set_memory_functions([](std::size_t size) { return kReallocate(nullptr, 0, size); },
                            kReallocate, nullptr);
}

std::ifstream open_file(const std::string& path) {
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error)) {
        unreadable(escaped(path), ": ", error ? error.message() : "it is not a regular file");
    }
    std::ifstream stream(path, std::ios::binary);
    if (!stream) unreadable(escaped(path), ": ", std::strerror(errno));
    return stream;
}

/// A part of a model can be another model.
std::string read_whole(const std::string& path) {
    std::ifstream stream = open_file(path);
    const std::uintmax_t size = std::filesystem::file_size(path);
    limit(size, 1 << 30, "bytes in the model");
    std::string bytes(size, '\0');
    if (!stream.read(bytes.data(), std::ssize(bytes)) || stream.peek() != EOF || stream.bad())
        unreadable(escaped(path), ": it could not be read whole");
    return bytes;
}

bool read_option(std::string_view word, std::string_view name, std::uint64_t& value) {
    if (!word.starts_with(name)) return false;
    const auto [end, error] = std::from_chars(word.data() + name.size(), word.end(), value);
    return error == std::errc{} && end == word.end();
}

Verdict check_files(const std::vector<std::string>& arguments) try {
    std::vector<std::string> paths;
    for (const std::string& word : arguments) {
        if (!word.starts_with('-')) {
            paths.push_back(word);
        } else if (!read_option(word, "--memory=", most_mebibytes) &&
                   !read_option(word, "--work=", work_factor)) {
            unreadable("there is no option ", escaped(word));
        }
    }
    if (paths.size() != 2) unreadable("it needs a model and a proof; see --help");
    std::string model = read_whole(paths[0]);
    std::ifstream proof = open_file(paths[1]);
    return check(std::move(model), proof);
} catch (const std::exception& error) {
    unreadable("the system fails: ", escaped(error.what()));
}

}  // namespace rltasl::check

int main(int argc, char** argv) {
    using namespace rltasl::check;
    std::vector<std::string> arguments(argv + 1, argv + argc);
    const bool as_json = std::erase(arguments, "--json") > 0;
    const auto worded = [&](const auto& outcome) {
        return as_json ? json(outcome) : sentences(outcome);
    };
    std::ostream& refusals = as_json ? std::cout : std::cerr;
    exit_without_memory(refusals, worded(Refusal{2, "the system has no more memory"}));
    try {
        if (std::erase(arguments, "--help") > 0) {
            std::cout << kUsage;
        } else if (std::erase(arguments, "--version") > 0) {
            std::cout << "rltasl-check " RLTASL_VERSION "\n";
        } else {
            std::cout << worded(check_files(arguments));
        }
        return 0;
    } catch (const Refusal& refusal) {
        refusals << worded(refusal);
        return refusal.exit_code;
    }
}
