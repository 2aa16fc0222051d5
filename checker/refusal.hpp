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
constexpr double kModelWork = 2e8;
constexpr double kProofWork = 5e6;
constexpr double kWorkPerByte = 500;
inline std::uint64_t most_mebibytes = 2048;
inline std::uint64_t work_factor = 1;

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

/// Looks at the peak, which starts out as the parent process's.
inline void limit_memory() {
    rusage usage{};
    if (getrusage(RUSAGE_SELF, &usage) != 0) return;
    static const long kAtStart = usage.ru_maxrss;
    limit((usage.ru_maxrss - kAtStart) / 1024, most_mebibytes, "MiB of memory; see --memory");
}

/// In units of about one operation on short fractions.
inline struct { std::uint64_t done, most, next_look; } work;

/// Starts a stage of the check.
inline void allow_work(double units) {
    work = {0, static_cast<std::uint64_t>(std::min(units * static_cast<double>(work_factor), 1e19)),
            0};
}

/// Comes before the work, so that no long operation starts past the limit.
inline void spend(std::uint64_t units) {
    constexpr int kUnitsPerLook = 4096;  // They can fill about a MiB.
    work.done += units;
    limit(work.done, work.most, "units of work; see --work");
    if (work.done < work.next_look) return;
    work.next_look = work.done + kUnitsPerLook;
    limit_memory();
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
