// The suffixes of a .nl file, and the ordered sets that they state.
#pragma once

#include "checker/nl_scanner.hpp"

namespace rltasl::check {

/// Any two members that are not 0 are less than `order` places apart.
struct OrderedSet {
    int order;
    std::vector<int> members;
};

class NlSuffixes {
  public:
    explicit NlSuffixes(NlScanner& in) : in_(in) {}

    /// Reads an S segment.
    void read(std::size_t variables) {
        const int kind = in_.index(16);  // Bits 0 and 1 are clear for variables; bit 2 means reals.
        int entries = in_.index();
        const std::string_view name = in_.name();
        const bool is_wanted =
            kind % 4 == 0 && entries > 0 &&
            (name == "sosno" || name == "ref" || name == "sos" || name == "sosref");
        if (is_wanted && suffixes_.contains(name)) unreadable("the suffix ", name, " is repeated");
        if (is_wanted) suffixes_[name] = {{}, in_.place(), in_.rest_of_line().empty()};
        for (in_.end_line(); entries > 0; --entries, in_.end_line()) {
            const int owner = in_.index(is_wanted ? variables : INT_MAX);
            const double value = (kind & 4) != 0 ? in_.number<double>() : in_.number();
            if (is_wanted &&
                (std::isnan(value) || !suffixes_[name].values.emplace(owner, value).second)) {
                unreadable("the suffix ", name, " is NaN, or has two values for a variable");
            }
        }
    }

    std::vector<OrderedSet> ordered_sets() {
        std::vector<OrderedSet> all;
        for (const auto& [name, weight_name] : {std::pair{"sosno", "ref"}, {"sos", "sosref"}}) {
            for (auto& [number, set] : unordered(name)) {
                if (std::ssize(set.members) <= set.order) continue;
                if (!suffixes_.contains(weight_name))
                    refuse(name, "ASL ignores them without the suffix ", weight_name);
                for (const char* suffix : {name, weight_name}) {
                    if (!suffixes_[suffix].ends_its_line)
                        refuse(suffix,
                               "ASL ignores a suffix if a blank or a comment follows its name");
                }
                sort(set, weight_name);
                all.push_back(std::move(set));
            }
        }
        return all;
    }

  private:
    struct Suffix {
        std::map<int, double> values;
        std::size_t place = 0;
        bool ends_its_line = true;
    };

    [[noreturn]] void refuse(std::string_view name, const auto&... cause) {
        in_.refuse_at(suffixes_[name].place, "the ordered sets have two readings: ", cause...);
    }

    /// With sosno, a negative number means order 2. With sos, AMPL packs the set's number above
    /// four bits, of which the lowest means order 2, and the next a helper that is no member.
    std::map<int, OrderedSet> unordered(std::string_view name) {
        const bool is_packed = name == "sos";
        std::map<int, OrderedSet> sets;
        for (const auto& [member, value] : suffixes_[name].values) {
            if (value != std::trunc(value) || std::abs(value) > INT_MAX)
                refuse(name, "ASL rounds the number ", decimal(value), " to a 32-bit integer");
            const int code = static_cast<int>(value);
            if (code == 0 || (is_packed && code > 0 && (code & 2) != 0)) continue;
            if (is_packed && code < 16) unreadable("the suffix sos is for AMPL's own use");
            OrderedSet& set = sets[is_packed ? code >> 4 : code];
            set.order = (is_packed ? (code & 1) != 0 : code < 0) ? 2 : 1;
            set.members.push_back(member);
        }
        return sets;
    }

    void sort(OrderedSet& set, std::string_view weight_name) {
        std::map<int, double>& weights = suffixes_[weight_name].values;
        const auto weight = [&](int x) { return weights[x]; };
        if (std::ranges::is_sorted(set.members, {}, weight)) return;
        std::ranges::stable_sort(set.members, {}, weight);
        constexpr std::size_t kStablySorted = 6;  // By ASL, which has a quicksort for longer lists.
        if (set.order == 2 && set.members.size() > kStablySorted &&
            std::ranges::adjacent_find(set.members, {}, weight) != set.members.end())
            refuse(weight_name, "ASL may put members of equal weight in either order");
    }

    NlScanner& in_;
    std::map<std::string_view, Suffix> suffixes_;
};

}  // namespace rltasl::check
