#pragma once

#include <string>
#include <vector>

#include "exact/exact_model.hpp"
#include "expression/deadline_reached.hpp"
#include "expression/problem.hpp"
#include "support/deadline.hpp"

namespace rltasl {

struct Translation {
    ExactModel model;  ///< Starts with the problem's variables and rows. Any others are auxiliary.
    std::vector<std::string> notes;  ///< Sentences on what was rewritten.
};

/// States the problem in polynomials, exactly, or throws UserError. If it `keeps_squares`, an even
/// power of an unbounded sum is multiplied out only where that gives a quadratic. A long
/// translation throws DeadlineReached once the deadline has come.
[[nodiscard]] Translation translate(const nl::Problem& problem, const nl::Objective& objective,
                                    bool keeps_squares = true, const Deadline& deadline = {});

/// The objective that the option objno selects; 0 selects none. Throws UserError if there is no
/// such.
[[nodiscard]] const nl::Objective& select_objective(const nl::Problem& problem,
                                                    std::int64_t number);

}  // namespace rltasl
