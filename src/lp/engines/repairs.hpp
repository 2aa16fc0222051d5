#pragma once

#include <optional>
#include <vector>

#include "lp/engine.hpp"

/// What it takes to bring an engine's input and answers up to the contract of Engine.
namespace rltasl::lp {

/// A basis near this one that has one basic member per row and names no infinite bound.
[[nodiscard]] Basis well_formed(Basis basis, const Problem& problem);

/// Whether the multipliers bear out a claim of kInfeasible or kCutoff, rounding errors aside.
[[nodiscard]] bool is_borne_out(const Solution& claim, const Problem& problem, double cutoff);

/// Lets each row be violated, and minimises the violation. If that is positive, the multipliers
/// are a Farkas ray of the given problem. The new columns come last.
[[nodiscard]] Problem with_elastic_rows(const Problem& problem);

/// Rounds the bounds of integer columns inwards; nothing if that leaves one no value.
[[nodiscard]] std::optional<Problem> with_integer_bounds(Problem problem,
                                                         const std::vector<int>& integer_columns);

}  // namespace rltasl::lp
