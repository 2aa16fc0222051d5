#include "lp/engines/library.hpp"

#include <dlfcn.h>
#include <glob.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <sstream>
#include <vector>

#include "support/user_error.hpp"

namespace rltasl::lp {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const std::string& message) {
    throw UserError(UserError::Kind::kBadOption, message);
}

/// The pattern that matches only this path.
std::string literally(const std::string& path) {
    std::string pattern;
    for (const char letter : path) {
        if (std::strchr("\\*?[", letter) != nullptr) pattern += '\\';
        pattern += letter;
    }
    return pattern;
}

/// The match with the highest version number; empty if there is none.
std::string newest_match(const std::string& pattern) {
    glob_t found{};
    std::string newest;
    if (glob(pattern.c_str(), 0, nullptr, &found) == 0) {
        newest = *std::max_element(
            found.gl_pathv, found.gl_pathv + found.gl_pathc,
            [](const char* left, const char* right) { return strverscmp(left, right) < 0; });
    }
    globfree(&found);
    return newest;
}

/// The folders that a variable lists. Relative ones are ignored, so that no code is loaded merely
/// because it lies beside a model.
std::vector<std::string> folders_in(const std::string& variable) {
    const char* value = std::getenv(variable.c_str());
    std::istringstream list(value == nullptr ? "" : value);
    std::vector<std::string> folders;
    for (std::string folder; std::getline(list, folder, ':');) {
        if (folder.starts_with('/')) folders.push_back(folder);
    }
    return folders;
}

/// The roots under which pip and conda install, the active environment first.
std::vector<std::string> python_prefixes() {
    std::vector<std::string> prefixes = folders_in("VIRTUAL_ENV");
    for (const std::string& folder : folders_in("CONDA_PREFIX")) prefixes.push_back(folder);
    for (const std::string& folder : folders_in("PATH")) {
        std::error_code ignored;
        if (!fs::exists(folder + "/python3", ignored)) continue;
        prefixes.push_back(fs::path(folder + "/..").lexically_normal());
        break;
    }
    for (const std::string& home : folders_in("HOME")) prefixes.push_back(home + "/.local");
    prefixes.emplace_back("/usr/local");
    return prefixes;
}

/// A vendor's installation comes before pip's, whose licence is likely to be the smaller.
std::vector<std::string> usual_folders(const Whereabouts& where) {
    std::vector<std::string> patterns;
    for (const std::string& home : folders_in(where.home_variable)) {
        patterns.push_back(literally(home) + '/' + where.folder_in_home);
    }
    for (const std::string& folder : folders_in("LD_LIBRARY_PATH")) {
        patterns.push_back(literally(folder));
    }
    if (!where.usual_home.empty())
        patterns.push_back(where.usual_home + '/' + where.folder_in_home);
    for (const std::string& prefix : python_prefixes()) {
        patterns.push_back(literally(prefix) + "/lib/python3*/*-packages/" +
                           where.folder_in_package);
        patterns.push_back(literally(prefix) + "/lib");
    }
    patterns.emplace_back("/usr/lib/*-linux-gnu");
    return patterns;
}

fs::path locate(const Whereabouts& where, const std::string& path) {
    if (path.empty()) {
        for (const std::string& folder : usual_folders(where)) {
            const std::string match = newest_match(folder + '/' + where.file);
            if (!match.empty()) return fs::path(match).lexically_normal();
        }
        refuse("the " + where.engine + " library (" + where.file +
               ") was not found; run `pip install " + where.package +
               "`, or give its path as lplibrary=PATH");
    }
    std::error_code ignored;
    if (!fs::is_directory(path, ignored)) return fs::absolute(path);
    const std::string match = newest_match(literally(path) + '/' + where.file);
    if (match.empty()) {
        refuse("the folder " + path + " has no " + where.file + "; set lplibrary to the " +
               where.engine + " library or its folder");
    }
    return fs::absolute(match);
}

}  // namespace

Library::Library(const Whereabouts& whereabouts, const std::string& path)
    : engine_(whereabouts.engine),
      path_(locate(whereabouts, path)),
      handle_(dlopen(path_.c_str(), RTLD_NOW | RTLD_LOCAL)) {
    if (handle_ == nullptr) {
        refuse("cannot load " + engine_ + ": " + dlerror() +
               "; set lplibrary to its shared library (" + whereabouts.file + ")");
    }
}

Library::Symbol Library::operator[](const char* function) const {
    void* address = dlsym(handle_, function);
    if (address == nullptr) {
        refuse(path_.string() + " has no function " + function + "; set lplibrary to a recent " +
               engine_ + " library");
    }
    return {address};
}

}  // namespace rltasl::lp
