#include "asl_driver/watchdog.hpp"

#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <system_error>

namespace rltasl {
namespace {

/// A signal handler can wake no thread, so the deadline is polled.
constexpr std::chrono::milliseconds kPollingInterval(20);

/// So that a small model is read under any limit, and its starting point can be the answer.
constexpr std::chrono::milliseconds kGrace(300);

void watch(const std::stop_token& step, const Deadline& deadline,
           const std::function<int()>& last_words) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any wakeup;
    const auto ends_within = [&](std::chrono::milliseconds time) {
        return wakeup.wait_for(lock, step, time, [&] { return step.stop_requested(); });
    };
    while (!deadline.reached()) {
        if (ends_within(kPollingInterval)) return;
    }
    if (ends_within(kGrace)) return;
    const int code = last_words();
    std::fflush(nullptr);
    std::_Exit(code);
}

}  // namespace

Watchdog::Watchdog(const Deadline& deadline, std::function<int()> last_words) {
    try {
        thread_ = std::jthread(watch, deadline, std::move(last_words));
    } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch)
        // A process that may start no thread can still solve its model.
    }
}

}  // namespace rltasl
