#include "repair/projection.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "repair/correction.hpp"
#include "support/plan.hpp"
#include "support/tolerances.hpp"

namespace rltasl {
namespace {

/// It only keeps the pivots of dependent rows off zero.
constexpr double kLeastDamping = 1e-14;

/// The bound or the zero that is within `reach` of the value, or else the value.
double snapped(Interval bounds, double value, double reach) {
    for (const double plain : {bounds.lower, bounds.upper, 0.0}) {
        if (std::abs(value - plain) <= reach) return bounds.clamp(plain);
    }
    return bounds.clamp(value);
}

/// Newton's method for the rows, from one start.
class Newton {
  public:
    Newton(const Criteria& criteria, const Box& box, Metric metric, const Deadline& deadline)
        : criteria_(criteria), box_(box), metric_(metric), deadline_(deadline) {}

    [[nodiscard]] std::optional<Repaired> from(Point start) {
        constexpr int kMostSteps = 20;  // Where rows touch, each step gains only one binary digit.
        constexpr int kMostIdleSteps = 4;  // Each value of the damping gets one.
        std::optional<Iterate> now = iterate_at(criteria_.judge, box_, std::move(start), metric_);
        for (int steps = 0; now && steps < kMostSteps && idle_steps_ < kMostIdleSteps; ++steps) {
            if (now->is_exact()) return believed(std::move(*now));
            if (deadline_.reached()) break;
            const Point step =
                correction(*now, box_, now->holds() ? kLeastDamping : damping_, deadline_);
            note_progress(*now, step);
            Point point =
                now->holds() ? refined(*now, step) : moved(*now, step, stride_for(*now, step));
            if (point == now->point) return settled(*now, step, *now);
            std::optional<Iterate> next =
                iterate_at(criteria_.judge, box_, std::move(point), metric_);
            if (next && now->holds() && next->holds()) {
                if (std::optional<Repaired> done = settled(*now, step, *next)) return done;
            }
            constexpr double kDivergence = 1e3;  // Less may be a detour along a curved row.
            if (!next || distance_of(*next) > kDivergence * std::max(least_distance_, kEpsilon)) {
                constexpr double kGrowthOfDamping = 1e4;  // Three of them span its useful range.
                damping_ *= kGrowthOfDamping;
                last_step_ = {};
            } else {
                now = std::move(next);
            }
        }
        return near_miss();
    }

    [[nodiscard]] const Point& nearest_or(const Point& start) const {
        return nearest_ ? nearest_->first.point : start;
    }

  private:
    /// About how far the point is from the rows that do not hold.
    [[nodiscard]] double distance_of(const Iterate& at) {
        steepness_.resize(std::max(steepness_.size(), at.rows.size()));
        double distance = 0;
        for (std::size_t i = 0; i < at.rows.size(); ++i) {
            const Iterate::Row& row = at.rows[i];
            if (row.holds()) continue;
            // It never falls, so that a slope which fades at a multiple root hides no progress.
            double steepness = row.size;
            for (const auto [j, slope] : row.slopes)
                steepness += std::abs(slope) * scale_at(box_[j], at.point[j]);
            steepness_[i] = std::max(steepness_[i], steepness);
            distance = std::max(distance, std::abs(row.residual.miss()) / steepness_[i]);
        }
        return distance;
    }

    void note_progress(const Iterate& at, const Point& step) {
        constexpr double kProgress = 0.8;  // Slower convergence would not end in time.
        const double distance = distance_of(at);
        // Terms that only shrink together, below all notice, are on their way to zero.
        const bool has_progressed = distance > kEpsilon ? distance < kProgress * least_distance_
                                                        : at.worst < kProgress * last_worst_;
        last_worst_ = at.worst;
        idle_steps_ = has_progressed ? 0 : idle_steps_ + 1;
        if (distance >= least_distance_ || distance == 0) return;
        least_distance_ = distance;
        nearest_ = {at, step};
    }

    /// At a multiple root the steps form a geometric series, whose sum leads there at once.
    [[nodiscard]] double stride_for(const Iterate& at, const Point& step) {
        const Point last = std::exchange(last_step_, step);
        double own = 0;
        double common = 0;
        double other = 0;
        for (const VariableId j : last.ids()) {
            if (box_[j].is_point()) continue;
            const double unit = scale_at(box_[j], at.point[j]);
            own += step[j] / unit * (step[j] / unit);
            common += step[j] / unit * (last[j] / unit);
            other += last[j] / unit * (last[j] / unit);
        }
        constexpr double kParallel = 0.98;      // The squared cosine of eight degrees.
        constexpr Interval kRatios{0.45, 0.9};  // Those of roots from double to tenfold.
        if (!(common * common > kParallel * own * other) || !kRatios.contains(common / other))
            return 1;
        last_step_ = {};
        return 1 / (1 - common / other);
    }

    [[nodiscard]] Point moved(const Iterate& at, const Point& step, double stride) const {
        Point point = at.point;
        // A value that ends within this share of the longest move from zero was meant to be zero.
        constexpr double kErrorOfStep = 1e-7;
        double longest = 0;
        for (const VariableId j : point.ids()) {
            if (step[j] != 0) longest = std::max(longest, std::abs(step[j]) / at.scales[j]);
        }
        for (const VariableId j : point.ids()) {
            const double move = stride * step[j];
            const double error = kErrorOfStep * longest * at.scales[j];
            point[j] = snapped(box_[j], point[j] + move, std::min(error, std::abs(move)));
        }
        return point;
    }

    /// A step of the size of rounding leaves zeros alone, as rows of zeros would not forgive it.
    [[nodiscard]] Point refined(const Iterate& at, Point step) const {
        for (const VariableId j : step.ids()) {
            if (at.point[j] == 0) step[j] = 0;
        }
        return moved(at, step, 1);
    }

    /// `next` is where `step` has led from `now`, as nearly as doubles can follow it. One of the
    /// two will do, if the feasible point at the step's end costs hardly more.
    [[nodiscard]] std::optional<Repaired> settled(const Iterate& now, const Point& step,
                                                  const Iterate& next) const {
        if (!now.holds()) return near_miss();
        const Point unsettled = now.unsettled_moves(step);
        if (!now.is_feasible_after(step, unsettled)) return std::nullopt;
        const std::optional<double> value = criteria_.value_of(next.point);
        if (!value) return std::nullopt;
        const double true_value = *value + cost_of(now.point, step, next.point, unsettled);
        for (const Iterate* at :
             next.violation <= now.violation ? std::array{&next, &now} : std::array{&now, &next}) {
            const std::optional<double> own = at == &next ? value : criteria_.value_of(at->point);
            if (own && at->violation <= criteria_.tolerance && is_cheap(true_value - *own, *own))
                return Repaired{{at->point, *own, at->violation}};
        }
        return std::nullopt;
    }

    /// What the objective loses from `to` to the end of the step, to first order: the rows'
    /// violations times their multipliers, and the most that `unsettled` moves could add.
    [[nodiscard]] double cost_of(const Point& from, const Point& step, const Point& to,
                                 const Point& unsettled) const {
        const double sign = criteria_.sense == Sense::kMinimise ? 1 : -1;
        double cost = 0;
        for (const auto [j, slope] : criteria_.judge.gradient(to).slopes)
            cost += sign * slope * (step[j] - (to[j] - from[j])) + std::abs(slope) * unsettled[j];
        return cost;
    }

    /// The user's gaps play no part, so that a tighter one loses no point.
    [[nodiscard]] bool is_cheap(double cost, double value) const {
        constexpr double kShareOfGap = 0.1;  // At a multiple root, the true cost is a few times it.
        const Gaps gaps;
        return cost <= kShareOfGap * std::max(gaps.relative * std::abs(value),
                                              gaps.absolute * criteria_.objective_size);
    }

    [[nodiscard]] std::optional<Repaired> believed(Iterate at) const {
        const std::optional<double> value = criteria_.value_of(at.point);
        if (!value) return std::nullopt;
        return Repaired{{std::move(at.point), *value, at.violation}};
    }

    [[nodiscard]] std::optional<Repaired> near_miss() const {
        if (!nearest_ || deadline_.reached()) return std::nullopt;
        const auto& [at, step] = *nearest_;
        if (at.violation > criteria_.tolerance) return std::nullopt;
        std::vector<int> missed_rows;
        for (int i = 0; i < std::ssize(at.rows); ++i) {
            const Iterate::Row& row = at.rows[i];
            const double miss = std::abs(row.residual.miss());
            if (!row.holds() && miss > row.leeway) return std::nullopt;
            constexpr double kShareOfBlame = 1e-3;  // Rows that conflict share their miss.
            if (miss > 0 && miss >= kShareOfBlame * at.worst * row.size) missed_rows.push_back(i);
        }
        std::optional<Repaired> miss = believed({at.point, at.violation});
        if (!miss || !is_cheap(cost_of(at.point, step, at.point, Point(step.size(), 0.0)),
                               miss->found.objective))
            return std::nullopt;
        miss->missed_rows = std::move(missed_rows);
        return miss;
    }

    const Criteria& criteria_;
    const Box& box_;
    Metric metric_;
    const Deadline& deadline_;
    double damping_ = kLeastDamping;
    std::vector<double> steepness_;
    Point last_step_;
    int idle_steps_ = 0;
    double least_distance_ = kInfinity;
    double last_worst_ = kInfinity;

    /// The nearest of the iterates that do not hold, with its step.
    std::optional<std::pair<Iterate, Point>> nearest_;
};

}  // namespace

std::optional<double> Criteria::value_of(const Point& point) const {
    const std::optional<double> objective = judge.objective(point);
    return objective && sense == Sense::kMaximise ? -*objective : objective;
}

std::optional<Repaired> project(const Criteria& criteria, const Box& box, const Point& point,
                                const Deadline& deadline) {
    Newton newton(criteria, box, Metric::kAbsolute, deadline);
    std::optional<Repaired> best = newton.from(point);
    const auto retry = [&](const Point& start, Metric metric) {
        if (best && best->missed_rows.empty()) return;
        std::optional<Repaired> own = Newton(criteria, box, metric, deadline).from(start);
        if (own && (!best || own->missed_rows.empty())) best = std::move(own);
    };
    // Where the rows are degenerate, as at the tip of a cone, the solution is mostly a plain one.
    // So values go to a zero or a bound: first the noise, and then those that were on their way.
    constexpr double kNoise = 1e-6;  // What the default `feastol` lets a local solver leave.
    bool has_tiny_values = false;
    for (const Point* from : {&point, &newton.nearest_or(point)}) {
        Point plain = *from;
        for (const VariableId j : box.ids()) {
            const double noise = kNoise * std::min(1.0, box[j].width());
            has_tiny_values |= plain[j] != 0 && std::abs(plain[j]) < noise;
            plain[j] = snapped(box[j], plain[j], std::max(noise, std::abs(plain[j] - point[j])));
        }
        if (plain != *from) retry(plain, Metric::kAbsolute);
    }
    if (has_tiny_values) retry(newton.nearest_or(point), Metric::kRelative);
    return best;
}

}  // namespace rltasl
