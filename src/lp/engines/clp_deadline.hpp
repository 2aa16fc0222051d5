#pragma once

#include <ClpEventHandler.hpp>

#include "support/deadline.hpp"

namespace rltasl::lp {

/// Stops Clp at a deadline. Its own limit counts processor time and knows no interruption.
class ClpDeadline final : public ClpEventHandler {
  public:
    explicit ClpDeadline(const Deadline& deadline) : deadline_(deadline) {}

    int event(Event event) override {
        constexpr int kCarryOn = -1;
        constexpr int kStop = 0;
        return event == endOfIteration && deadline_.reached() ? kStop : kCarryOn;
    }

    [[nodiscard]] ClpEventHandler* clone() const override { return new ClpDeadline(*this); }

  private:
    Deadline deadline_;
};

}  // namespace rltasl::lp
