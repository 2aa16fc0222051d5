#pragma once

#include <span>

#include "asl_driver/nl/scanner.hpp"
#include "expression/problem.hpp"

namespace rltasl::nl {

/// A line "5 k i" of the r segment.
struct ComplementLine {
    int row;
    int finite_bounds;  ///< The k: 1 for a lower bound of the variable, plus 2 for an upper.
    std::size_t place;
};

/// ASL takes the sign of a complementarity row from k, and a Problem takes it from the variable's
/// bounds. Makes the two agree, or throws UserError. `scanner` is the one that read the lines.
void reconcile_complements(Problem& problem, std::span<const ComplementLine> lines,
                           const Scanner& scanner);

}  // namespace rltasl::nl
