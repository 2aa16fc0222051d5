#pragma once

#include <map>
#include <memory>
#include <mutex>

namespace rltasl {

struct LiftedModel;

/// What is known of a model's structure. Each fact is worked out when it is first asked for, and
/// then shared by all threads.
class Analysis {
  public:
    explicit Analysis(const LiftedModel& lifted) : lifted_(lifted) {}

    /// The result of `find(lifted, more...)`, which may ask for other facts. All who ask for it
    /// must give the same further arguments.
    template <auto find, typename... More>
    [[nodiscard]] const auto& of(const More&... more) const {
        using Fact = decltype(find(lifted_, more...));
        static constexpr char kKey = 0;  // Each `find` has its own, at its own address.
        Entry& entry = entry_for(&kKey);
        const std::scoped_lock lock(entry.mutex);
        if (!entry.fact) entry.fact = std::make_shared<const Fact>(find(lifted_, more...));
        return *static_cast<const Fact*>(entry.fact.get());
    }

    /// The one `Fact(lifted)`.
    template <typename Fact>
    [[nodiscard]] const Fact& of() const {
        return of<construct<Fact>>();
    }

  private:
    struct Entry {
        std::mutex mutex;
        std::shared_ptr<const void> fact;
    };

    template <typename Fact>
    [[nodiscard]] static Fact construct(const LiftedModel& lifted) {
        return Fact(lifted);
    }

    [[nodiscard]] Entry& entry_for(const void* key) const {
        const std::scoped_lock lock(mutex_);
        return entries_[key];
    }

    const LiftedModel& lifted_;
    mutable std::mutex mutex_;
    mutable std::map<const void*, Entry> entries_;
};

}  // namespace rltasl
