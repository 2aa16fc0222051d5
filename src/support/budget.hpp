#pragma once

#include "support/work.hpp"

namespace rltasl {

/// Rations an optional technique to a share of the search's work that follows its rate of success.
struct Budget {
    double least_share = 0;  ///< When it has long failed.
    double most_share = 0;   ///< At first, and while it succeeds.
    double success_rate = 1;
    Work spent = 0;

    /// How much it may spend now, if the search proper has done `search_work`.
    [[nodiscard]] Work left(Work search_work) const {
        return (least_share + success_rate * (most_share - least_share)) * search_work - spent;
    }

    [[nodiscard]] bool allows(Work search_work) const { return left(search_work) >= 0; }

    void record(Work work, bool succeeded) {
        constexpr double kMemory = 0.8;  // The rate follows the last five calls or so.
        spent += work;
        success_rate = kMemory * success_rate + (succeeded ? 1 - kMemory : 0);
    }
};

}  // namespace rltasl
