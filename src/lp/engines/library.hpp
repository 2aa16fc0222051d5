#pragma once

#include <filesystem>
#include <string>

namespace rltasl::lp {

/// Where an engine's shared library is usually found. Patterns are those of the shell.
struct Whereabouts {
    std::string engine;             ///< Its name in messages.
    std::string file;               ///< The pattern of the library's file name.
    std::string home_variable{};    ///< The environment variable that names an installation,
    std::string usual_home{};       ///< the pattern of the vendor's default installation,
    std::string folder_in_home{};   ///< and the pattern of the library's folder within either.
    std::string package;            ///< The package that pip installs,
    std::string folder_in_package;  ///< and the library's folder within site-packages.
};

/// A shared library that stays loaded until the process ends. Every failure is a UserError.
class Library {
  public:
    /// Converts to the type of function pointer that it initialises.
    struct Symbol {
        void* address;

        template <typename Function>
        operator Function*() const {  // NOLINT(google-explicit-constructor)
            return reinterpret_cast<Function*>(address);
        }
    };

    /// Loads `path`, a file or its folder; if that is empty, the first in the usual places.
    Library(const Whereabouts& whereabouts, const std::string& path);

    [[nodiscard]] Symbol operator[](const char* function) const;
    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  private:
    std::string engine_;
    std::filesystem::path path_;
    void* handle_;
};

}  // namespace rltasl::lp
