#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "model/result.hpp"
#include "support/deadline.hpp"

namespace rltasl {

/// Passes on a solve's progress, and repeats the last while the solve is in a long step.
class Heartbeat {
  public:
    /// `show` is called from any thread, but never from two at once. The longest silence is by
    /// default a second more than a search leaves between its own reports.
    explicit Heartbeat(std::function<void(const Progress&)> show, double longest_silence = 4);

    void report(const Progress& now);

  private:
    void beat(const std::stop_token& stop);

    std::function<void(const Progress&)> show_;
    double longest_silence_;
    std::mutex mutex_;  ///< Guards `show_` and the next two.
    Progress last_;
    Stopwatch since_last_;
    std::condition_variable_any stopping_;
    std::jthread thread_;
};

}  // namespace rltasl
