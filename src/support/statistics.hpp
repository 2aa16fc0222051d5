#pragma once

#include <algorithm>
#include <deque>
#include <span>
#include <vector>

#include "support/deadline.hpp"
#include "support/tally.hpp"

namespace rltasl {

/// The tallies of one thread, in the order in which they were first asked for.
class Statistics {
  public:
    /// The reference stays valid. Both strings must be literals.
    [[nodiscard]] Tally& of(std::string_view kind, std::string_view name) {
        const auto found = std::ranges::find_if(
            tallies_, [&](const Tally& tally) { return tally.kind == kind && tally.name == name; });
        return found != tallies_.end() ? *found : tallies_.emplace_back(Tally{kind, name});
    }

    void add(std::span<const Tally> others) {
        for (const Tally& other : others) {
            Tally& own = of(other.kind, other.name);
            own.calls += other.calls;
            own.successes += other.successes;
            own.seconds += other.seconds;
        }
    }

    [[nodiscard]] std::vector<Tally> tallies() const { return {tallies_.begin(), tallies_.end()}; }

  private:
    std::deque<Tally> tallies_;
};

/// Counts one call, and the time until the end of its scope.
class CountedCall {
  public:
    explicit CountedCall(Tally& tally) : tally_(tally) { ++tally.calls; }
    CountedCall(const CountedCall&) = delete;
    CountedCall& operator=(const CountedCall&) = delete;
    ~CountedCall() { tally_.seconds += watch_.seconds(); }

    /// Returns its argument.
    bool succeeds_if(bool succeeded) {
        tally_.successes += succeeded ? 1 : 0;
        return succeeded;
    }

  private:
    Tally& tally_;
    Stopwatch watch_;
};

}  // namespace rltasl
