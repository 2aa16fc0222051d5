#pragma once

#include <algorithm>

#include "support/work.hpp"

namespace rltasl {

/// Rations an optional technique to a share of the search's work that follows its rate of success.
struct Budget {
    double least_share = 0;  ///< When it has long failed.
    double most_share = 0;   ///< At first, and while it succeeds.
    double success_rate = 1;
    Work spent = 0;

    // When the search was resumed. A debt from before stays, but a credit lapses: every task of a
    // cluster would spend it.
    Work earlier_search_work = 0;
    Work earlier_spent = 0;

    /// How much it may spend now, if the search proper has done `search_work`.
    [[nodiscard]] Work left(Work search_work, double urgency = 1) const {
        const double share = least_share + success_rate * (most_share - least_share);
        const Work credit = std::max(0.0, share * (urgency * earlier_search_work) - earlier_spent);
        return share * (urgency * search_work) - spent - credit;
    }

    [[nodiscard]] bool allows(Work search_work) const { return left(search_work) >= 0; }

    void record(Work work, bool succeeded) {
        constexpr double kMemory = 0.8;  // The rate follows the last five calls or so.
        spent += work;
        success_rate = kMemory * success_rate + (succeeded ? 1 - kMemory : 0);
    }
};

}  // namespace rltasl
