#pragma once

#include "support/deadline.hpp"
#include "support/work.hpp"

namespace rltasl {

/// The work and the time that one computation may take, over all its steps.
class Allowance {
  public:
    Allowance(const Deadline& deadline, Work work) : deadline_(deadline), work_(work) {}

    /// Returns whether the computation may go on.
    [[nodiscard]] bool spend(Work work) {
        spent_ += work;
        return spent_ <= work_ && !deadline_.reached();
    }

    [[nodiscard]] const Deadline& deadline() const { return deadline_; }
    [[nodiscard]] Work spent() const { return spent_; }
    [[nodiscard]] Work left() const { return work_ - spent_; }

  private:
    Deadline deadline_;
    Work work_;
    Work spent_ = 0;
};

}  // namespace rltasl
