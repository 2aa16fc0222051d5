#pragma once

#include <array>
#include <bit>
#include <string>
#include <vector>

#include "asl_driver/nl/complements.hpp"
#include "asl_driver/nl/header.hpp"
#include "asl_driver/nl/names.hpp"

namespace rltasl::nl {

/// The segments of a .nl file, checked and copied into the one binary form that ASL is given.
struct ScreenedFile {
    std::string segments;
    std::vector<int> definition_order;
    int nesting = 0;  ///< The depth of the deepest expression.
    VariableUse use;
    std::vector<ComplementLine> complements;
    std::vector<SpecialOrderedSet> ordered_sets;
    std::vector<double> priorities;  ///< One for each variable, or none.
    std::vector<std::string> warnings;

    template <typename... Items>
    void emit(Items... items) {
        (segments.append(std::bit_cast<std::array<char, sizeof(Items)>>(items).data(),
                         sizeof(Items)),
         ...);
    }
};

/// ASL trusts its input: it crashes on a bad index, exits on a stray line, and takes half a file
/// for a whole model. This reads the rest of `scanner` first, and throws UserError for all such
/// files, and for those with two readings. `header` must have passed check_header.
[[nodiscard]] ScreenedFile screen(Scanner& scanner, const Header& header, const Names& names);

}  // namespace rltasl::nl
