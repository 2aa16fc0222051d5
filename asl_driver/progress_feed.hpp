#pragma once

#include "model/result.hpp"

namespace rltasl {

/// Tells another program how the search is going, in lines of JSON on an inherited file descriptor.
class ProgressFeed {
  public:
    /// Throws UserError unless the descriptor is open for writing.
    explicit ProgressFeed(int descriptor);

    /// A reader that has gone does not disturb the solve.
    void send(const Progress& progress);

    /// The last line, with the values of the outcome.
    void finish(const Result& result);

  private:
    int descriptor_;
    std::int64_t open_ = 0;
};

}  // namespace rltasl
