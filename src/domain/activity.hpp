#pragma once

#include "model/interval.hpp"

namespace rltasl {

/// The least and the largest value of a linear row on a box, kept up to date as ranges change. It
/// is in plain floating point, so it only tells which rows are worth a visit, and proves nothing.
class Activity {
  public:
    explicit Activity(double constant = 0) : least_{constant}, negated_most_{-constant} {}

    void add(double slope, Interval range) { replace(slope, {0, 0}, range); }

    /// For a term whose variable goes from one range to another.
    void replace(double slope, Interval from, Interval to) {
        const auto ends = [slope](Interval x) {
            return slope > 0 ? Interval{slope * x.lower, slope * x.upper}
                             : Interval{slope * x.upper, slope * x.lower};
        };
        const Interval before = ends(from);
        const Interval after = ends(to);
        if (after.lower != before.lower) least_.replace(before.lower, after.lower);
        if (after.upper != before.upper) negated_most_.replace(-before.upper, -after.upper);
        widest_ = std::max(widest_, after.width());
    }

    /// False only if the sides leave room for each term to cross its whole range.
    [[nodiscard]] bool may_tighten(Interval sides) const {
        return least_.may_tighten(sides.upper, widest_) ||
               negated_most_.may_tighten(-sides.lower, widest_);
    }

  private:
    struct Sum {
        double finite = 0;
        double drift = 0;  ///< What rounding may have added to that.
        int infinite = 0;  ///< The number of such terms.

        void replace(double before, double after) {
            add(-before, -1);
            add(after, 1);
        }

        void add(double end, int count) {
            if (std::isinf(end)) {
                infinite += count;
            } else {
                finite += end;
                drift += kEpsilon * (std::abs(finite) + std::abs(end));
            }
        }

        [[nodiscard]] bool may_tighten(double side, double widest) const {
            constexpr double kNearlyAll = 1 - 1e-9;  // Room and width are often just the same.
            return side < kInfinity && infinite <= 1 &&
                   (infinite == 1 || !(side - finite - drift >= kNearlyAll * widest));
        }
    };

    Sum least_;
    Sum negated_most_;
    double widest_ = 0;  ///< No term's range is wider.
};

}  // namespace rltasl
