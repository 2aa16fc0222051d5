#pragma once

#include <algorithm>

#include "model/interval.hpp"
#include "support/ledger.hpp"

namespace rltasl {

/// Tells from the bounds of the nodes whether a tree is getting anywhere.
class StallWatch {
  public:
    explicit StallWatch(const Ledger& past = {})
        : period_end_(std::max(kFirstPeriod, 2 * past.search_work)), is_stalled_(past.is_stalled) {}

    void note(double node_bound, double cutoff, Work search_work) {
        // Of the gap, while the work doubles. Closing it would take a thousand times as long.
        constexpr double kLeastProgress = 0.1;
        if (node_bound > -kInfinity) lowest_ = std::min(lowest_, node_bound);
        if (search_work < period_end_) return;
        const bool has_bound = lowest_ < kInfinity;
        is_stalled_ = !has_bound || lowest_ - last_lowest_ < kLeastProgress * (cutoff - lowest_);
        last_lowest_ = has_bound ? lowest_ : -kInfinity;
        lowest_ = kInfinity;
        period_end_ = 2 * search_work;
    }

    [[nodiscard]] bool is_stalled() const { return is_stalled_; }

  private:
    /// A quarter of a second. Most trees that end at all have ended by then.
    static constexpr Work kFirstPeriod = 2.5e5;

    double lowest_ = kInfinity;  ///< In this period.
    double last_lowest_ = -kInfinity;
    Work period_end_;
    bool is_stalled_;
};

}  // namespace rltasl
