#pragma once

#include <cstdint>

#include "checkpoint/search_state.hpp"
#include "expression/problem.hpp"
#include "presolve/reduction.hpp"

namespace rltasl {

/// Of all that decides the optimum, so not of names or starting values. Checkpoints hold it, so it
/// must never change.
[[nodiscard]] std::uint64_t fingerprint_of(const nl::Problem& problem,
                                           const nl::Objective& objective);

/// Equal only if two presolves have led to the same model, in the same variables.
[[nodiscard]] std::uint64_t form_of(const Presolved& presolved);

}  // namespace rltasl
