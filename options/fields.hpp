#pragma once

#include <fmt/format.h>

#include <type_traits>
#include <vector>

#include "options/descriptors.hpp"
#include "options/values.hpp"

/// The kinds of field that an option can have.
namespace rltasl::field {

inline OptionField real(double Options::*member, double lowest, double highest) {
    return {
        fmt::format("{} to {}", lowest, highest),
        [=](Options& o, std::string_view text) { o.*member = parse_real(text, lowest, highest); },
        [=](const Options& o) { return o.*member; }};
}

inline OptionField integer(std::int64_t Options::*member, std::int64_t lowest,
                           std::int64_t highest) {
    return {fmt::format("{} to {}", lowest, highest),
            [=](Options& o, std::string_view text) {
                o.*member = parse_integer(text, lowest, highest);
            },
            [=](const Options& o) { return o.*member; }};
}

/// A number from 0 up, whose default stands for no limit.
template <typename Number>
OptionField limit(Number Options::*member) {
    const Number none = Options{}.*member;
    const auto set = [=](Options& o, std::string_view text) {
        if (means_no_limit(text)) {
            o.*member = none;
        } else if constexpr (std::is_integral_v<Number>) {
            o.*member = parse_integer(text, 0, none);
        } else {
            o.*member = parse_real(text, 0, none);
        }
    };
    return {"0 or more, none", set, [=](const Options& o) {
                return o.*member == none ? OptionValue{} : OptionValue{o.*member};
            }};
}

/// A value of the objective, or none.
inline OptionField objective_value(std::optional<double> Options::*member) {
    constexpr double kLargest = 1e18;  // LP engines take more for infinity.
    const auto set = [=](Options& o, std::string_view text) {
        const bool is_none = means_no_limit(text.substr(text.starts_with('-') ? 1 : 0));
        o.*member = is_none ? std::nullopt : std::optional(parse_real(text, -kLargest, kLargest));
    };
    return {"a number, none", set, [=](const Options& o) {
                return o.*member ? OptionValue{*(o.*member)} : OptionValue{};
            }};
}

inline OptionField on_off(bool Options::*member) {
    return {"on, off", [=](Options& o, std::string_view text) { o.*member = parse_switch(text); },
            [=](const Options& o) { return std::string(o.*member ? "on" : "off"); }};
}

/// `names` are in the order of the enumerators, unless the field holds the name itself.
template <typename Choice>
OptionField choice(Choice Options::*member, const std::vector<std::string_view>& names) {
    const auto set = [=](Options& o, std::string_view text) {
        const int position = parse_choice(text, names);
        if constexpr (std::is_enum_v<Choice>) {
            o.*member = static_cast<Choice>(position);
        } else {
            o.*member = names[position];
        }
    };
    const auto get = [=](const Options& o) {
        if constexpr (std::is_enum_v<Choice>) {
            return std::string(names[static_cast<int>(o.*member)]);
        } else {
            return o.*member;
        }
    };
    return {fmt::format("{}", fmt::join(names, ", ")), set, get};
}

inline OptionField text(std::string Options::*member, const std::string& values) {
    return {values, [=](Options& o, std::string_view text) { o.*member = text; },
            [=](const Options& o) {
                return (o.*member).empty() ? OptionValue{} : OptionValue{o.*member};
            }};
}

inline OptionField path(std::string Options::*member) { return text(member, "a path"); }

}  // namespace rltasl::field
