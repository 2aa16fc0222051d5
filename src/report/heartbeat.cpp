#include "report/heartbeat.hpp"

#include <chrono>
#include <new>
#include <system_error>
#include <utility>

namespace rltasl {

Heartbeat::Heartbeat(std::function<void(const Progress&)> show, double longest_silence)
    : show_(std::move(show)), longest_silence_(longest_silence) {
    try {
        thread_ = std::jthread([this](const std::stop_token& stop) { beat(stop); });
    } catch (const std::system_error&) {
        // The solve does not need it.
    }
}

void Heartbeat::report(const Progress& now) {
    const std::scoped_lock lock(mutex_);
    show_(now);
    last_ = now;
    last_.found_by = {};
    since_last_ = {};
}

void Heartbeat::beat(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (!stop.stop_requested()) {
        if (since_last_.seconds() >= longest_silence_) {
            last_.seconds += since_last_.seconds();
            since_last_ = {};
            try {
                show_(last_);
            } catch (const std::bad_alloc&) {
                // The solve will notice that too, and must still give its answer.
            }
        }
        const std::chrono::duration<double> rest(longest_silence_ - since_last_.seconds());
        stopping_.wait_for(lock, stop, rest, [] { return false; });
    }
}

}  // namespace rltasl
