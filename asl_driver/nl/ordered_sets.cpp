#include "asl_driver/nl/ordered_sets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include "support/user_error.hpp"

namespace rltasl::nl {
namespace {

/// ASL keeps ties in order only in a list this short, and has a quicksort for longer ones.
constexpr std::size_t kStablySorted = 6;

using SetsByNumber = std::map<double, SpecialOrderedSet>;

/// A positive number means SOS1, and a negative one SOS2.
SetsByNumber user_sets(std::span<const double> sosno) {
    SetsByNumber sets;
    for (int j = 0; j < std::ssize(sosno); ++j) {
        if (sosno[j] == 0) continue;
        sets[sosno[j]].order = sosno[j] > 0 ? 1 : 2;
        sets[sosno[j]].members.push_back(VariableId{j});
    }
    return sets;
}

/// AMPL packs the set's number above four bits of flags.
SetsByNumber ampl_sets(std::span<const double> sos) {
    constexpr unsigned kSecondOrder = 1;
    constexpr unsigned kHelperBinary = 2;
    constexpr unsigned kFirstSet = 16;
    SetsByNumber sets;
    for (int j = 0; j < std::ssize(sos); ++j) {
        if (sos[j] == 0) continue;
        const auto code = static_cast<unsigned>(std::max(sos[j], 0.0));
        if ((code & kHelperBinary) != 0) continue;
        if (code < kFirstSet) {
            throw UserError(UserError::Kind::kUnsupportedModel,
                            "the suffix sos is for AMPL's own use; state sets with sosno and ref");
        }
        const unsigned number = code / kFirstSet;
        sets[number].order = (code & kSecondOrder) != 0 ? 2 : 1;
        sets[number].members.push_back(VariableId{j});
    }
    return sets;
}

struct SetConvention {
    std::string_view numbers;
    std::string_view weights;
    SetsByNumber (*sets)(std::span<const double>);
};

void append(const SetConvention& convention, const VariableSuffixes& suffixes,
            const Scanner& scanner, std::vector<SpecialOrderedSet>& all) {
    if (!suffixes.contains(convention.numbers)) return;
    const auto refuse = [&](const VariableSuffix& suffix, std::string_view cause) {
        scanner.fail_at(suffix.place, fmt::format("the ordered sets have two readings: {}", cause));
    };
    const VariableSuffix& numbers = suffixes.at(convention.numbers);
    for (const double number : numbers.values) {
        if (number != std::trunc(number) || std::abs(number) > std::numeric_limits<int>::max())
            refuse(numbers, fmt::format("ASL rounds the number {} to a 32-bit integer", number));
    }
    for (auto& [number, set] : convention.sets(numbers.values)) {
        if (std::ssize(set.members) <= set.order) continue;
        if (!suffixes.contains(convention.weights)) {
            refuse(numbers,
                   fmt::format("ASL ignores them without the suffix {}", convention.weights));
        }
        const VariableSuffix& weights = suffixes.at(convention.weights);
        for (const VariableSuffix* suffix : {&numbers, &weights}) {
            if (!suffix->ends_its_line)
                refuse(*suffix, "ASL ignores a suffix if a blank or a comment follows its name");
        }
        const auto weight = [&](VariableId j) { return weights.values[index(j)]; };
        if (!std::ranges::is_sorted(set.members, {}, weight)) {
            std::ranges::stable_sort(set.members, {}, weight);
            if (set.order == 2 && set.members.size() > kStablySorted &&
                std::ranges::adjacent_find(set.members, {}, weight) != set.members.end()) {
                refuse(weights, "ASL may put members of equal weight in either order");
            }
        }
        all.push_back(std::move(set));
    }
}

}  // namespace

std::vector<SpecialOrderedSet> ordered_sets(const VariableSuffixes& suffixes,
                                            const Scanner& scanner) {
    std::vector<SpecialOrderedSet> all;
    append({"sosno", "ref", user_sets}, suffixes, scanner, all);
    append({"sos", "sosref", ampl_sets}, suffixes, scanner, all);
    return all;
}

}  // namespace rltasl::nl
