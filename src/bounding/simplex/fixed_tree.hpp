#pragma once

#include "bounding/bounder.hpp"
#include "lp/engine.hpp"
#include "rlt/lifted_model.hpp"
#include "support/plan.hpp"
#include "support/statistics.hpp"

namespace rltasl {

/// The paper's control for the shape of the tree: a bounder that solves each node with loose and
/// with tight auxiliary bounds, in alternating order, adds their times to `times`, and answers as
/// the loose one does.
[[nodiscard]] std::unique_ptr<Bounder> make_fixed_tree_bounder(const LiftedModel& lifted,
                                                               const RelaxationPlan& plan,
                                                               const lp::EngineFactory& make_engine,
                                                               Statistics& statistics,
                                                               FixedTreeTimes& times);

}  // namespace rltasl
