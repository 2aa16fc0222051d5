#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace rltasl::check {

/// docs/certificate-format.md states these.
constexpr int kMostDegree = 256;
constexpr int kMostBits = 65'536;              ///< Of a numerator or a denominator.
constexpr int kMostTerms = 5'000'000;          ///< Of a polynomial, and of one multiplication.
constexpr int kMostItems = 50'000'000;         ///< Of a list; a case's variables; its facts.
constexpr int kMostSquared = 3'000;            ///< Coordinates in a triangle of squares.
constexpr int kMostModelBytes = 1 << 30;       ///< Of the .nl file.
constexpr int kMostNumberBytes = 1 << 30;      ///< Of all the numbers that are in memory at once.
constexpr int kMostStoredPowers = 20'000'000;  ///< Over all the distinct monomials of a proof.

/// Why a proof is not accepted. The value is the exit code.
enum class Fault { kInvalid = 1, kUnreadable = 2 };

struct Refusal : std::runtime_error {
    Refusal(Fault kind, const std::string& message) : runtime_error(message), fault(kind) {}
    Fault fault;
};

/// Joins texts and integers.
template <typename... Parts>
std::string text(const Parts&... parts) {
    const auto spell = [](const auto& part) {
        if constexpr (requires { std::to_string(part); }) {
            return std::to_string(part);
        } else {
            return std::string(part);
        }
    };
    return (spell(parts) + ...);
}

template <typename... Parts>
[[noreturn]] void invalid(const Parts&... parts) {
    throw Refusal(Fault::kInvalid, text(parts...));
}

template <typename... Parts>
[[noreturn]] void unreadable(const Parts&... parts) {
    throw Refusal(Fault::kUnreadable, text(parts...));
}

inline void limit(std::uint64_t size, std::uint64_t most, const char* what) {
    if (size > most) unreadable("past the limit of ", most, " ", what);
}

/// Text from a file or the command line, with \xNN for every byte that is not printable ASCII.
inline std::string escaped(std::string_view raw) {
    constexpr std::string_view kDigits = "0123456789abcdef";
    std::string result;
    for (const unsigned char c : raw) {
        if (c >= ' ' && c <= '~') {
            result += static_cast<char>(c);
        } else {
            result += {'\\', 'x', kDigits[c / 16], kDigits[c % 16]};
        }
    }
    return result;
}

}  // namespace rltasl::check
