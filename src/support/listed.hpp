#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>
#include <string_view>

namespace rltasl {

/// A line in the list of an interface's members. The name is the one in the statistics.
template <typename Factory>
struct Listed {
    std::string_view name;
    Factory* make;
};

/// The member of that name, which must be in the list.
template <typename List>
[[nodiscard]] const auto& named(const List& list, std::string_view name) {
    const auto found = std::ranges::find(list, name, [](const auto& entry) { return entry.name; });
    if (found == list.end()) throw std::logic_error("nothing is listed as " + std::string(name));
    return *found;
}

}  // namespace rltasl

/// Declares a function of the namespace rltasl and gives its address, so that a member of a list
/// needs no header.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define RLTASL_DECLARED(Type, function) \
    [] {                                \
        extern Type function;           \
        return &function;               \
    }()
// NOLINTEND(bugprone-macro-parentheses)
