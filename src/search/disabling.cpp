#include "search/disabling.hpp"

#include <fmt/format.h>

#include <sstream>

#include "cuts/separator.hpp"
#include "heuristics/heuristic.hpp"
#include "methods/method.hpp"
#include "options/text.hpp"
#include "presolve/rule.hpp"
#include "relaxators/relaxator.hpp"
#include "support/user_error.hpp"
#include "tree/selection.hpp"

namespace rltasl {
namespace {

std::string_view member_called(std::string_view given) {
    std::string name = lower_case(given);
    std::ranges::replace(name, '_', ' ');
    const std::vector<std::string_view> known = optional_members();
    if (const auto found = std::ranges::find(known, name); found != known.end()) return *found;
    const auto guess = nearest(name, known);
    const std::string hint = guess ? fmt::format("did you mean {}?", *guess)
                                   : fmt::format("it takes {}", fmt::join(known, ", "));
    throw UserError(UserError::Kind::kBadOption,
                    fmt::format("disable cannot switch off \"{}\"; {}", given, hint));
}

}  // namespace

std::vector<std::string_view> optional_members() {
    std::vector<std::string_view> names{"corners", "obbt", "strong branching"};
    const auto add = [&](const auto& list) {
        for (const auto& member : list) {
            if (std::ranges::count(names, member.name) == 0) names.push_back(member.name);
        }
    };
    add(presolve_rules());
    add(propagators());
    add(separators());
    add(heuristics());
    add(relaxators());
    add(branching_rules());
    // The last of each must take whatever the others leave.
    add(node_selectors().first(node_selectors().size() - 1));
    add(methods().first(methods().size() - 1));
    return names;
}

Disabled disabled_by(const Options& options) {
    Disabled disabled;
    std::istringstream list(options.disable);
    for (std::string name; std::getline(list, name, ',');) {
        if (!trim(name).empty()) disabled.add({member_called(trim(name))});
    }
    if (!options.presolve || !options.cuts) {
        disabled.add({"rotated cones", "switched cones", "switched products", "common factors",
                      "convex forms"});
    }
    if (!options.presolve) {
        disabled.add({"symmetry", "row values", "stationarity", "growth", "components",
                      "elimination", "blocks"});
    }
    if (!options.cuts) {
        for (const auto& separator : separators()) disabled.add({separator.name});
        disabled.add({"corners", "feasibility jump", "local dive", "neighbourhoods", "moments",
                      "concurrent"});
    }
    if (!options.fbbt)
        disabled.add({"bounds", "pairs", "probing", "switched products", "intervals"});
    if (disabled.has("intervals")) disabled.add({"stationarity", "growth"});
    if (!options.symmetry) disabled.add({"symmetry"});
    if (!options.obbt) disabled.add({"obbt"});
    if (options.node_selection != NodeSelection::kPlunge) disabled.add({"plunge", "backtrack"});
    return disabled;
}

}  // namespace rltasl
