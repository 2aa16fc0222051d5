#pragma once

#include "checkpoint/search_state.hpp"
#include "model/model.hpp"
#include "model/result.hpp"
#include "options/options.hpp"
#include "support/plan.hpp"

namespace rltasl {

[[nodiscard]] PresolvePlan plan_presolve(const Options& options);

/// Decides all that the options leave open from the structure of a presolved model.
[[nodiscard]] Plan make_plan(const Model& model, const Options& options,
                             bool is_neighbourhood = false);

/// What the report says of a plan.
[[nodiscard]] Decisions decisions_of(const Plan& plan);

/// The plan without the parts that cannot write their steps to a proof.
[[nodiscard]] Plan provable(Plan plan);

/// The plan for going on from a stored state.
[[nodiscard]] Plan for_resuming(Plan plan, const SearchState& state);

}  // namespace rltasl
