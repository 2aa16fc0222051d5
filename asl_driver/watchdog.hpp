#pragma once

#include <functional>
#include <thread>

#include "support/deadline.hpp"

namespace rltasl {

/// Ends the process if a step that cannot read the deadline, such as ASL's reading of a file, runs
/// well past it. The step lasts as long as this object.
class Watchdog {
  public:
    /// `last_words` returns the exit code. It is called on another thread while the step goes on,
    /// and the destructor then never returns.
    Watchdog(const Deadline& deadline, std::function<int()> last_words);

  private:
    std::jthread thread_;
};

}  // namespace rltasl
