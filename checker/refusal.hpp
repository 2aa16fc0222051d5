#pragma once

#include <sys/resource.h>

#include <cstdint>
#include <sstream>

namespace rltasl::check {

// docs/certificate-format.md states the limits.
constexpr int kMostDegree = 256;
constexpr int kMostBits = 65'536;
constexpr int kMostTerms = 5'000'000;
constexpr int kMostItems = 50'000'000;
inline std::uint64_t most_mebibytes = 2048;

struct Refusal {
    int exit_code;
    std::string message;
};

std::string text(const auto&... parts) { return (std::ostringstream() << ... << parts).str(); }
[[noreturn]] void invalid(const auto&... parts) { throw Refusal{1, text(parts...)}; }
[[noreturn]] void unreadable(const auto&... parts) { throw Refusal{2, text(parts...)}; }

inline void limit(std::uint64_t size, std::uint64_t most, const char* what) {
    if (size > most) unreadable("past the limit of ", most, " ", what);
}

/// Looks at the peak on one call in 256. That starts out as the parent process's.
inline void limit_memory() {
    static std::uint64_t calls = 0;
    rusage usage{};
    if (calls++ % 256 != 0 || getrusage(RUSAGE_SELF, &usage) != 0) return;
    static const long kAtStart = usage.ru_maxrss;
    limit((usage.ru_maxrss - kAtStart) / 1024, most_mebibytes, "MiB of memory; see --memory");
}

/// Text from outside, with \xNN for every byte that is not printable ASCII.
inline std::string escaped(std::string_view raw) {
    std::string result;
    for (const unsigned char c : raw) {
        result += c >= ' ' && c <= '~' ? text(c) : text("\\x", std::hex, c / 16, c % 16);
    }
    return result;
}

}  // namespace rltasl::check
