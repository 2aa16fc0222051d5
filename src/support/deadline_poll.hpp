#pragma once

#include "support/deadline.hpp"
#include "support/work.hpp"

namespace rltasl {

/// Reads a deadline for a loop whose steps may be far quicker than the clock, or far slower: at
/// first, and then whenever the loop has done some more work.
class DeadlinePoll {
  public:
    /// The deadline must outlive this.
    explicit DeadlinePoll(const Deadline& deadline) : deadline_(deadline) {}

    /// For a loop that has done `total` work so far. Once true, it stays so.
    [[nodiscard]] bool reached_at(Work total) {
        constexpr Work kWorkPerReading = 100;  // A reading takes a two-thousandth of that.
        if (total < next_reading_) return false;
        if (deadline_.reached()) return true;
        next_reading_ = total + kWorkPerReading;
        return false;
    }

    /// The same for a loop that keeps no count, and whose step takes about `step`.
    [[nodiscard]] bool reached_after(Work step) { return reached_at(total_ += step); }

  private:
    const Deadline& deadline_;
    Work next_reading_ = 0;
    Work total_ = 0;
};

}  // namespace rltasl
