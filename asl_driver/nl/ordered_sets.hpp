#pragma once

#include <map>
#include <vector>

#include "asl_driver/nl/scanner.hpp"
#include "model/model.hpp"

namespace rltasl::nl {

struct VariableSuffix {
    std::vector<double> values;  ///< One for each variable.
    std::size_t place = 0;       ///< Of its first line.
    bool ends_its_line = true;   ///< ASL takes a blank or a comment after the name for part of it.
};

using VariableSuffixes = std::map<std::string_view, VariableSuffix>;

/// The user's sets, from sosno and ref, and then those that AMPL makes of piecewise-linear terms,
/// from sos and sosref. Throws UserError if the values follow neither convention, or if ASL would
/// see other sets. `scanner` is the one that read them.
[[nodiscard]] std::vector<SpecialOrderedSet> ordered_sets(const VariableSuffixes& suffixes,
                                                          const Scanner& scanner);

}  // namespace rltasl::nl
