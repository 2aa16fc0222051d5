#pragma once

#include "options/options.hpp"
#include "presolve/reduction.hpp"
#include "support/deadline.hpp"

namespace rltasl {

/// Simplifies a model without changing its optimal value. Under `presolve=off` it does only what
/// every relaxation needs.
[[nodiscard]] Reduction presolve(const ExactModel& model, const Options& options,
                                 const Deadline& deadline);

/// The further steps that suit an LP relaxation, but not the moment matrix. Returns whether they
/// changed the model.
[[nodiscard]] bool presolve_for_simplex(Reduction& reduction, const Options& options);

}  // namespace rltasl
