#pragma once

#include <atomic>
#include <functional>
#include <string_view>

#include "model/model.hpp"
#include "model/result.hpp"
#include "options/options.hpp"

namespace rltasl {

/// How a caller watches and stops a solve. Every member is optional. The functions may be called
/// from any thread, but never from two at once.
struct Monitor {
    /// Called after the root, for each better point, and otherwise every few seconds.
    std::function<void(const Progress&)> on_progress{};

    /// Called with a sentence on a decision, such as the choice of bounder.
    std::function<void(std::string_view)> on_note{};

    /// Raising this flag ends the solve with the best point and bound so far.
    const std::atomic<bool>* interrupt = nullptr;
};

/// Finds a global optimum of `model`. Throws UserError if the options cannot be honoured, as when
/// the LP engine is missing; every other outcome is a Status.
[[nodiscard]] Result solve(const Model& model, const Options& options = {},
                           const Monitor& monitor = {});

}  // namespace rltasl
