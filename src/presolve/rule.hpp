#pragma once

#include <span>

#include "presolve/reduction.hpp"
#include "support/listed.hpp"

namespace rltasl {

/// A step that keeps the optimal value. Returns whether it changed the model.
using PresolveRule = bool(Reduction&);

enum class Stage {
    kFirst,           ///< Once, also under `presolve=off`.
    kRounds,          ///< Again and again, while any rule of this stage changes the model.
    kProbing,         ///< Once after the rounds, which start again if it changes the model.
    kLast,            ///< Once, also under `presolve=off`.
    kForSimplex,      ///< Once the plan has chosen LPs. It would spoil a moment matrix.
    kAfterRewriting,  ///< If the stage before has changed the model.
    kForFirstOrder,   ///< Once the plan has chosen the first-order bounder.
};

struct ListedRule {
    std::string_view name;
    Stage stage;
    PresolveRule* apply;

    /// Whether it tells `Reduction::proof` of the bounds that it moves. Such a rule also keeps
    /// every optimum, or else heeds `keeps_all_optima` itself.
    bool has_proof = false;
};

/// In the order of their calls.
[[nodiscard]] std::span<const ListedRule> presolve_rules();

}  // namespace rltasl
