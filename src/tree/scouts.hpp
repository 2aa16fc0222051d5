#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <optional>

#include "context/context.hpp"
#include "support/statistics.hpp"

namespace rltasl {

/// The threads that have no node while one of them is on the root. They look for points meanwhile.
class Scouts {
  public:
    /// The context must outlive this.
    explicit Scouts(const Context& context);

    /// Makes the calling thread a scout until `dismiss`.
    [[nodiscard]] Statistics search(int thread);

    /// Tells them the root's box and its relaxation's point. Returns whether any is at work.
    bool brief(const Box& box, const Point& point);

    /// Interrupts them.
    void dismiss();

  private:
    struct Briefing {
        Box box;
        Point point;
    };

    [[nodiscard]] bool is_needed();
    [[nodiscard]] std::optional<Briefing> briefing();

    std::atomic<bool> is_dismissed_ = false;
    Context context_;  ///< Its deadline comes with the dismissal.

    std::mutex mutex_;  ///< Guards all that follows.
    std::condition_variable dismissal_;
    std::optional<Briefing> briefing_;
    bool is_any_at_work_ = false;
};

}  // namespace rltasl
